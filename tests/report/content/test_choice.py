"""What is taken for a page's content."""

import pytest

from crawlcomm.report.content.reader import read_page

MENU = "".join(f'<li><a href="/{word}">{word}</a>' for word in ("Home", "Products", "About us"))
WORDS = "<p>Words <b>of</b> page {n}, and <a href=x>a link</a>.</p>"
BODY = "<h1>Title {n}</h1>" + WORDS
ARROWS = "<div><a href=a><img alt=next src=n.png></a> <b>Siguiente:</b> <a href=a>Rye</a></div>"
STEPS = "<p>Weiter: <a rel=next href=a>Rye</a>, Hoch: <a accesskey=u href=b>Grains</a></p>"
POST = "<meta property=og:type content=article>"
PROSE = [f"Paragraph {n} says that the tide comes in twice a day, and why. " * 3 for n in range(4)]
LAYOUTS = [
    f"<header>Site</header><nav>{MENU}</nav><main>{BODY}</main><footer>Page {{n}}</footer>",
    f"<div role=main><nav>{MENU}</nav>{BODY}<script>x</script><p hidden>x</div><p>More {{n}}",
    f"<header><h1>Site</h1></header><article>{BODY}</article><aside>Related {{n}}</aside>",
    f"<div class=sidebar>Side {{n}}</div><div class='has sidebar'>{BODY}</div><p id=footer>{{n}}",
    f"<div><ul>{MENU}<li>Here {{n}}</ul><div>{BODY}</div><div>© Somebody</div></div>",
    f"<table><tr><td><ul>{MENU}</ul><td>{BODY}<tr><td>Made with care</table>",
    f"<main><a class=skip-link href=#a>Skip</a>{BODY}<form>Your name <input></form></main>",
    f"<a href=/>Home</a> | <a href=/a>Up</a><hr>{BODY}<hr><address>Write to us</address>",
    "<article><header><h1>Title {n}<a href=#t>¶</a></h1></header>Words of page {n}, and a link.",
    f"<main>{BODY}<div><b>On this page</b><a href=#a>One part</a> <a href=#b>Another part</a>",
    f"<main><aside><h2>Menu</h2><ul>{MENU}</ul></aside><article>{BODY}</article></main>",
    f"<main><article>{BODY}</article><aside><p>Other things that we make.</aside></main>",
    f"<main><h1>Title 1</h1><div><div class=sidebar><ul>{MENU}</ul></div><div>{WORDS}",
    f"<main><h1>Title 1</h1><article>{WORDS}</article><aside>Other things</aside></main>",
    f"{ARROWS}{BODY}{ARROWS}<address>Somebody, 2015</address>",
    f"{STEPS}{BODY}<hr>{STEPS}",
    f"{BODY}<table><tr><td><a href=a>Prev</a><td><a href=b>Next</a><tr><td>Rye<td>Oats</table>",
    f"<main>{BODY}<div class=pager><a href=a>Rye</a> <a href=b>Oats</a></div></main>",
    f"<main><h1>Title 1</h1><ol class=breadcrumb>{MENU}</ol>{WORDS}</main>",
    f"<main>{BODY}<div id=comments><p>First!</p></div></main>",
    f"{BODY}<p>Copyright 2020 Somebody</p>",
    f"<div><h1><a href=/>Site</a></h1></div><div>{BODY}</div>",
    f"<title>Title 1 - Site</title><header><h1>Site</h1></header><div><h2>Title 1</h2>{WORDS}",
    f"<div>Take our survey</div><div><div class=title>Title 1</div><div>{WORDS}</div></div>",
]


def text(html):
    return read_page(html, "http://a.test/d/e").text


@pytest.mark.parametrize("layout", LAYOUTS, ids=range(len(LAYOUTS)))
def test_the_theme_is_left_out(layout):
    assert text(layout.format(n=1)) == "Title 1\nWords of page 1, and a link."


@pytest.mark.parametrize(
    ("html", "expected"),
    [
        ("<main><pre>if a:\n  <b>b</b></pre>one<br>two</main>", "if a:\n  b\none\ntwo"),
        (f"<ul>{MENU}</ul>", "Home\nProducts\nAbout us"),
        ("<form><div class=has-navbar>All of it</div></form>", "All of it"),
        ("<body style='display:none'><div aria-hidden=true><main>Shown later", "Shown later"),
        ("<frameset>", ""),
        ("", ""),
        ("Go <a href=/a>somewhere else</a>", "Go somewhere else"),
        ("<table><tr>" + "<th colspan=50 rowspan=50>" * 300 + "<tr><td>" * 300 + "end", "end"),
        ("<div>" * 1500 + "deep", "deep"),
    ],
    ids=range(9),
)
def test_odd_pages(html, expected):
    assert text(html) == expected


@pytest.mark.parametrize(
    "hidden",
    [
        "<p style='color: red; DISPLAY : none'>secret</p>",
        "<span style='visibility:hidden'>secret</span>",
        "<div hidden><h1>A longer secret</h1><pre>secret</pre></div>",
        "<style>/* a */ p.x, .gone { display: none }</style><p class=gone>secret</p>",
        "<noscript>secret</noscript><template>secret</template><!-- secret -->",
    ],
)
def test_hidden_text_is_left_out(hidden):
    assert text(f"<main><p>One</p>{hidden}<p>Two</p></main>") == "One\nTwo"


@pytest.mark.parametrize(
    "shown",
    [
        "<div role=tabpanel hidden><pre>Two</pre></div>",
        "<button aria-controls=f>Copy</button><div id=f hidden><pre>Two</pre></div>",
        "<ul style='visibility: hidden'><li>Two</ul>",
        "<style>@media print { .a { display: none } }</style><p class=a>Two",
        "<style>.a { display: none } .a.on { display: block }</style><p class='a on'>Two",
    ],
)
def test_what_a_reader_can_see_is_kept(shown):
    assert text(f"<main><p>One</p>{shown}</main>") == "One\nTwo"


@pytest.mark.parametrize("tag", ["main", "div"])
def test_an_index_keeps_its_table_of_links(tag):
    rows = "".join(f"<tr><td><a href=/{n}>entry {n}</a><td><a href=/>class</a>" for n in range(60))
    lines = text(f"<{tag}><h1>Index</h1><div><table>{rows}</table></div></{tag}>").splitlines()
    assert (len(lines), lines[-2]) == (121, "entry 59")


INTRODUCTION = f"<h1>Tides</h1><p>{PROSE[0]}<p>{PROSE[1]}</p>"
KEPT = {
    "steps": "<ol><li class='step stepexpand'>One<li class='step stepexpand'>Two</ol>",
    "boxed steps": "<section><ol><li class='step stepexpand'>One<li>Two</ol></section>",
    "a note": "<aside role=note><a href=a>One</a><br><a href=b>Two</a></aside>",
    "a box with a suspect name": "<div class='related share'><p>One</div><div class=meta>Two</div>",
    "links to read on": "<div><h2>One</h2><ul><li><a href=a>Two</a></ul></div>",
    "a section on navigation": "<section id=navigation><h2>One</h2><a href=a>Two</a></section>",
    "an iterator": "<p>One<p><a href=a><code>Next</code></a>",
}


@pytest.mark.parametrize("layout", ["<main>{}</main>", "<article>{}</article>", "<div>{}</div>"])
@pytest.mark.parametrize("name", KEPT)
def test_all_in_the_content_element_is_kept(layout, name):
    lines = text(f"<ul>{MENU}</ul>" + layout.format(INTRODUCTION + KEPT[name])).splitlines()
    assert lines[3:] in (["One", "Two"], ["One", "Next"])


@pytest.mark.parametrize(
    "html",
    [
        f"<header>{INTRODUCTION}</header><div><code>val <a href=a>first</a></code><p>End</div>",
        f"<div>{INTRODUCTION}</div><div><ol><li>val first</ol></div><div><p>End</div>",
        f"<div>{INTRODUCTION}</div><div class=s><h2>val first</h2></div>"
        "<div class=s><h2><a href=a>End</a></h2></div>",
    ],
    ids=range(3),
)
def test_content_goes_on_beside_the_box_of_its_title(html):
    assert text(html).splitlines()[3:] == ["val first", "End"]


@pytest.mark.parametrize(
    ("html", "expected"),
    [
        ("<main><div>Package <a href=a>org.example.grains</a></div><h1>Rye</h1>", "Package"),
        ("<div><p>Summary</div><div><h1>Functions</h1><p>Some", "Summary"),
        (f"<div><div><ul>{MENU * 4}</ul></div></div><div id=footer>Made by hand</div>", "Home"),
        (f"{INTRODUCTION}<ul>{MENU}<li><a href=next>Next</a></ul>", "Next"),
        (f"{INTRODUCTION}<table><tr><td><a href=a>Next</a><td>Gets a node.</table>", "Gets"),
        (f"<div>{INTRODUCTION}</div><div><p>1. <a href=a>https://example.org/</a></div>", "1."),
    ],
    ids=[
        "a label",
        "a first section",
        "an index",
        "a list of names",
        "a table of names",
        "a source",
    ],
)
def test_what_only_looks_like_the_template_is_kept(html, expected):
    assert expected in text(html).split()


def test_a_bar_of_steps_goes_from_the_middle_too():
    assert text(f"{INTRODUCTION}{STEPS}<h2>More</h2><p>{PROSE[2] * 3}").splitlines()[3] == "More"


def test_a_list_of_chapters_is_content_though_it_is_a_nav():
    html = f"<main><article><h1>Law</h1><nav><ul>{MENU}</ul></nav></article></main>"
    assert text(html).splitlines() == ["Law", "Home", "Products", "About us"]


def test_a_button_is_text_only_where_it_is_a_whole_heading():
    html = "<main><h1>Rye <button>Copy</button></h1><h2><button>Why?</button></h2></main>"
    assert text(html) == "Rye\nWhy?"


def test_a_fold_keeps_its_label():
    button = "<button aria-controls=f aria-expanded=false>Why?</button>"
    assert text(f"<main><p>One</p>{button}<div id=f hidden><p>Two</div>") == "One\nWhy?\nTwo"


def post(head):
    lead = "The lead says in one sentence what the story is about, and stands apart from its body."
    body = [f"<p>{words}</p>" for words in PROSE]
    body.insert(2, "<div class=share>In the middle</div>")
    return lead, (
        f"{head}<main><h1>Tides</h1><div class=meta>Monday</div><div class=teaser>{lead}</div>"
        f"<div>{''.join(body)}<div class=share>Tell your friends</div></div>"
        "<div class=related><h2>More news</h2><a href=a>Floods</a></div></main>"
    )


def test_a_post_is_its_title_its_lead_and_its_body():
    lead, html = post(POST)
    prose = [words.strip() for words in PROSE]
    assert text(html).splitlines() == ["Tides", lead, *prose[:2], "In the middle", *prose[2:]]


@pytest.mark.parametrize(
    "head",
    [
        "",
        "<link type=application/rss+xml href=feed>",
        POST + "<h2><a href=#top>Top</a></h2>",
        POST + "<aside><div><ul><li><ul><li><a class=active href=/d/e>Tides</a></ul></ul></aside>",
    ],
)
def test_no_other_page_is_trimmed_as_a_post_is(head):
    assert "More news" in text(post(head)[1])


@pytest.mark.parametrize("name", ["boxed steps", "a note"])
def test_a_post_keeps_its_steps_and_notes(name):
    assert text(f"{POST}<main>{INTRODUCTION}{KEPT[name]}</main>").splitlines()[3:] == ["One", "Two"]


def test_a_post_with_code_loses_only_the_teasers_after_it():
    teasers = "<div class=related><p>You may like <a href=a>this</a></div>"
    html = f"{POST}<main>{INTRODUCTION}<pre>One</pre><div>Two</div>{teasers}</main>"
    assert text(html).splitlines()[3:] == ["One", "Two"]


@pytest.mark.parametrize("tag", ["main", "div"])
def test_a_manual_keeps_what_is_not_prose(tag):
    entry = (
        "<section id=share><h2>Sharing</h2><dl><dt>share(x)<dd>Shares.</dl>"
        "<div class=related><pre>share(1)</pre></div><aside>Note well</aside>"
        "<div class=meta><table><tr><th>a<th>b<tr><td>1<td>2</table></div></section>"
    )
    prose = "".join(f"<p>{words}</p>" for words in PROSE)
    html = f"<div><ul>{MENU}</ul></div><{tag}><h1>Tides</h1><article>{prose}</article>{entry}"
    rest = ["Sharing", "share(x)", "Shares.", "share(1)", "Note well", "a", "b", "1", "2"]
    assert text(html).splitlines() == ["Tides", *map(str.strip, PROSE), *rest]
