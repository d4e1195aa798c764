"""The numbers of the search across sites, each with its reason."""

# Putting addresses down to sites.
TRIES_ON_A_HOST = 4
"""Addresses of one host that may fail before its other addresses are given up too."""
CHECKS_ON_A_HOST = 3
"""Addresses that are looked at on a host taken for one site, in case they are other sites."""

SEVERAL = 2
"""What so many members link to is likely to matter, so it is worth a look or a warning."""

# Platforms.
FEWEST_CITERS = 3
"""Fewer sites than this are not everyone."""
CITED_WIDELY = 0.03
"""The share of all sites read that link to the least of platforms."""
RETURNS_FEW = 0.2
"""A platform links to at most this share of the sites that link to it."""
FEWEST_STRANGERS = 2
"""One stranger's link may be chance."""
ABOUT_AS_OFTEN = 0.4
"""Strangers cite a platform at least this often, against 1 for the others. Samples are small."""
EVERYONE = 0.5
"""What this share of the neighbourhood links to is a platform, unless it leads back."""

# Groups.
ON_A_CYCLE = 3
"""The weight of a link whose target leads back to its source, against 1 for any other."""
CLOSENESS = 0.15
"""Groups that are this close are one. Separate groups seldom reach it, and parts of one do."""
SMALLEST_GROUP = 3
"""Two sites that link to each other are not yet a group."""
VOUCHERS = 3
"""How many members must link to a site that leads nowhere, for it to be a member."""
TOO_MANY = 0.1
"""If more of the members link to such a site, it cannot be told from a platform."""
BY_CHANCE = 0.005
"""Members must link to it more than other sites do, by more than this chance would explain."""
MOST_LED_TO = 10
"""The sites that a start gets if they have nothing in common but its links."""

# Reading.
NEXT_DOOR_TRUST = 0.3
"""What a link from a group next door is worth, against 1 for a member's. They set the border."""
STRANGER_TRUST = 0.015
"""The first link of a site that has led nowhere so far, for each member that links to it."""
SIBLING_BONUS = 3
"""A site in the same domain as a member is that much likelier to lead back, so it is read early."""
FIRST_BATCH = 100
"""The most of the start's own links that are read at once."""
BATCH = 24
"""Sites read side by side. Fewer would wait on the slowest more often; more would stray."""
BATCH_SHARE = 0.25
"""A large community reads this share of its size at once."""
CONTROLS = 50
"""Strangers to be read. So many show a platform that one site in twenty links to."""
CONTROLS_IN_A_BATCH = 8
"""They come a few at a time, so that a small budget still goes to members."""
PATIENCE = 1
"""Batches in a row that may bring no new member. One more ends the search."""
PATIENCE_WANTING = 5
"""The same while there are too few members or groups, since a way back may take several steps."""
FEWEST_QUERIES = 100
"""Even a small and obvious community gets so many, by which the groups next door are seen."""
ENOUGH_NEXT_DOOR = 6
"""While fewer sites next door are known and more turn up, their group is read further."""

# The verdict.
MOST_LEAKING = 0.35
"""The share of the members' links within the neighbourhood that may go next door."""
FEWEST_FOR_CLEAR = 4
"""Members that lead back to the start. Fewer are likely to be a fragment of something larger."""
MOST_UNKNOWN = 0.5
"""Sites that several members link to and that could not be read, against the members."""
