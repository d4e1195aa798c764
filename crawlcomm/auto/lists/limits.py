"""Every number that the search for a list goes by, with its reason."""

# How large an answer is

LEAST_PAGES = 8
"""A smaller group is more often a detail than a section."""
MOST_PAGES = 300
"""A larger group is more often the whole site than a section."""
FEW_PAGES = 5
"""An answer with fewer pages is weak."""
LEAST_ENTRIES = 3
"""Two links side by side are no list yet."""

# Proposing lists

NEARBY_READS = 20
"""The most pages to try among the start's own links."""
DISTANT_READS = 70
"""The most pages to try in all, so that a site with no lists costs little."""
PARENT_READS = 10
"""The most pages to try in search of the list above an index page."""
MOST_LABELS = 20
"""A slot with more links than this is a menu or a list, and not a page's labels."""
FEW_LABELS = 4
"""Of a slot with no more links than this, all are tried: a date may stand before the label."""
CHEAP_SECTION = 100
"""Beside the reading of a section with more pages, it is cheap to look for a tighter one."""
STEPS_TOWARDS_START = 1, 2, 3
"""How many pages each step towards the start's address reads."""
MENU_MISSES = 8
"""How many pages of the menu may hold no list before the rest are given up."""
READS_BEYOND_A_MENTION = 35
"""Once some page mentions the start in a list, a better list is sought only up to so many."""
READS_WITH_PAGING = 140
"""The most in all where a listing is paged through, since each page of it may hold the start."""
HUBS = 3
"""How many of the listings that the menu leads to have their own lists of links tried."""
HUB_SLOTS = 8
"""How many lists of links are tried on each of those."""
OWN_LISTS = 2
"""How many of the start's longest lists may be its own."""
OWN_LISTS_OF_A_LISTING = 4
"""The same for a listing, whose filters and subcategories may outnumber its entries."""
MENTIONS = 3
"""How many of a page's lists that hold the start are proposed, the longest first."""
OUTLINE_MENTIONS = 4
"""How many of a page's links to the start may be its entry in an outline."""
LEAST_OUTLINE = 4
"""Fewer entries are a bar of links, and no outline."""
OUTLINE_LEVELS = 3
"""A list that every page shows is a menu, unless it has this many levels."""
BEYOND_OUTLINE_READS = 3
"""How many pages outside an outline are read, to see whether the site has other outlines."""
PAGES_TO_FIND_START = 12
"""How many later pages of a list are read in search of the start, before its label is trusted."""
LOGO_READS = 3
"""How many of the start's links are tried for a page whose logo shows which page is home."""

# Comparing pages

SAME_SHARE = 0.8
"""Two lists that share this much of their links are the same list."""
LONG_MENU = 20
"""A menu with more links is known by its links alone, even if another template moves it."""
MENU_PLACES = 8
"""In how many places of the other page such a menu is looked for."""
MENU_GROWTH = 1.5
"""A page's own copy of a menu may be this much longer, since it unfolds the page's branch."""
LONGEST_BREADCRUMB = 3
"""With more links than this, a breadcrumb must end at the parent to be told from a menu."""
HUB_RATIO = 4
"""A page with this many times the start's links of one shape is a list, and no peer of it."""
LINKS_UP = 3
"""A page links up to its parent in at most this many places: above, below and in its head."""
SAME_TEMPLATE = 0.6
"""Two pages that share this much of their shapes are of one template."""
PROSE_SHARE = 0.25
"""Links of which more than this share stand in sentences are running text, and no list."""
COPY_SHARE = 0.3
"""A list in which more than this share has the start's file name switches versions or languages."""
NEARLY_ALL = 0.95
"""A page or a folder with this share of the known pages below it is the whole site."""
ROOT_SHARE = 0.9
"""A branch with this share of an outline's entries is the outline itself."""
MOSTLY = 0.8
"""The share of a group's entries or links that must lie inside a folder to tie the two."""
FOLDER_SHARE = 0.7
"""A chapter that lists this share of a folder's known pages is that folder's index."""
MAIN_LIST_SHARE = 1 / 3
"""A list with a smaller share of its page's entries is an aside there."""
REPEATED_MENTIONS = 1.1
"""An index names each page about once. With more mentions a page than this, it is an article."""
OTHERS_OF_A_KIND = 0.25
"""With fewer unlisted pages of its kind than this share of it, a list is of all that there is."""

# Checking a list

SAMPLES = 2, 4, 8
"""How many entries are asked whether they agree: more only while their answers differ."""
AGREED_SHARE = 0.7
"""The share of the sample that must agree."""
CLEAR_SHARE = 0.75
"""The share of all entries that must agree for a clear answer."""

# Choosing

PAGES_TO_COMPARE = 6
"""A label with no more later pages than this has them all read before labels are compared."""
LEAST_LABELLED = 2
"""Where nothing larger is found, even a label that only two pages share is an answer."""
MOST_CHANCE = 0.5
"""However large a label is, no more than this share of links is taken to stay in it by chance."""
TELLING_NATS = 3
"""With less evidence from the members' links than this, links do not decide between labels."""
SMALL_CATEGORY = 60
"""A category with no more pages than this comes before a tag. A larger one is a catch-all."""

# Reading to the end

BATCH = 64
"""The least number of entries that are fetched side by side."""
PAGINATION_BATCH = 4
"""How many later pages of a list are fetched side by side."""
SPOT_CHECKS = 2
"""How many unlisted pages are tried, to see whether a list that looks whole is so."""
SEARCH_FOR_UNLISTED = 20
"""How many are tried where the list is known to lack members."""
GUESSES = 3
"""How many further ones are tried for each that turns out to be a member."""
MOST_GUESSES = 150
"""The most that are tried in all. Following links is a dear way to find a large list's pages."""
QUICK_SAMPLE = 3
"""With `quick`, this many entries of one form speak for the rest of that form."""
QUICK_CREDIT = 8
"""How many further entries of a form are read for each that turns out to list others."""
FALSE_SHARE = 1 / 3
"""With `quick`, all entries are read if more than this share of those read is no member."""
LEAST_OFFSET = 5
"""Pagination whose numbers go up by this much counts entries, and not pages."""
SUBLIST_CREDIT = 2
"""How many further members' lists of a shape may be tried for each that holds members."""
MISSING_SHARE = 0.1
"""A mirror lacks a page here and there. With more of a list missing, the answer is weak."""

# A site's sections

CONTENTS_READS = 60
"""The most pages that are read to show a home page's contents."""
CONTENTS_SEARCH_SHARE = 0.75
"""The share of those that goes to finding sections. The rest goes to counting their pages."""
SURVEY_TRIES = 6
"""How many links of one page a survey tries. It has other pages to search from."""
TEMPLATE_SAMPLE = 7
"""With how many other pages a page is compared, to tell its main list from the template."""
UNTRIED_RATE = 0.25
"""How often links of a sort that was never tried are taken to lead to a section."""
PRIOR_TRIES = 2
"""How many tries that rate is worth beside the real ones."""
TOPIC_PAGE_WEIGHT = 3
"""An address such as /category/tea is that much likelier to be a section's."""
GLANCE_READS = 2
"""How many pages of each section are read at first for those contents."""
FIRST_LOOK_READS = 10
"""The same for a cover. Many sections are found before any long one is read to its end."""
FRUITLESS_READS = 28
"""A survey ends when its reads exceed the pages that they placed in sections by this many."""
UNPLACED_READS = 82
"""It is more patient by up to this many, in step with the share of known pages in no section."""
CATCH_ALL_SHARE = 0.6
"""A list with more than this share of all listed pages gives way to the sections within it."""
OWN_SHARE = 1 / 3
"""A label is a section if at least this share of its pages is in no larger section."""

# Names

LONGEST_NAME = 60
"""A longer title is cut, so that a name fits on a line with its size."""
