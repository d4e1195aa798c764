"""HTML as Markdown, read back by a CommonMark parser."""

from html import escape
from random import Random

import pytest
from markdown_it import MarkdownIt
from selectolax.lexbor import LexborHTMLParser

from crawlcomm.report.content.blocks import read_blocks
from crawlcomm.report.content.inline import Links
from crawlcomm.report.content.markdown import as_markdown
from crawlcomm.report.content.signatures import join_signatures

PARSER = MarkdownIt("commonmark", {"maxNesting": 500}).enable(["table", "strikethrough"])
TEX = '<math><semantics><mi>x</mi><annotation encoding="application/x-tex">x_1^*</annotation>'
MATHJAX = "<script src=/mathjax.js></script>"
PNG = "data:image/png;base64," + "A" * 300
CASES = {
    "<h2><a href=#a>A</a></h2><h4>B</h4>": "# A\n\n## B",
    "<ol start=3><li>a<ul><li>b</ul><li>c</ol>": "3. a\n   - b\n4. c",
    "<a href='../b (1)#c'>B</a> <a href=javascript:x>C</a>": "[B](http://a.test/b%20%281%29#c) C",
    "<a href=/c><h3>Card</h3></a>": "# [Card](http://a.test/c)",
    "<img src=i.png alt='[x]'><img src=data:,a>": r"![\[x\]](http://a.test/d/i.png)",
    "<b>a <br></b>b_c 2<sup>8</sup>": "**a**  \nb_c 2^8",
    "<dl><dt>f(<em>x</em>)<dd><p>One<p>Two</dl>": "**f(x)**\n\nOne\n\nTwo",
    "<code>a</code><code>&lt;b></code> &lt;b>": "`a<b>` &lt;b>",
    "<pre><code class=language-c>  a\n\n\t```\n</code></pre>": "````c\n  a\n\n\t```\n````",
    "<div class=highlight-sh><div><pre><span class=linenos>1</span>ls</pre>": "```sh\nls\n```",
    "<pre class='source rust'><div>a</div><div>  b<br></div><div>c": "```rust\na\n  b\nc\n```",
    "<div class=fragment><div class=line>a</div>\n<div class=line> b</div>": "```\na\n b\n```",
    "<table><tr><td><pre>1\n2</pre><td><pre data-lang=go>a\nb</pre></table>": "```go\na\nb\n```",
    "<table><tr><th>a<th>b<tr><td rowspan=2><code>x|y</code><td>1<tr><td>2</table>": (
        "| a | b |\n| --- | --- |\n| `x\\|y` | 1 |\n|  | 2 |"
    ),
    "<table><tr><th>a<th>b<tr><td>x<td><pre>1\n 2</pre></table>": (
        "| a | b |\n| --- | --- |\n| x | (code 1) |\n\nCode 1:\n\n```\n1\n 2\n```"
    ),
    "<table><tr><td><td>a<tr><td>b<td>c</table>": "|  |  |\n| --- | --- |\n|  | a |\n| b | c |",
    f"<span><span>{TEX}</math></span><span aria-hidden=true>x1</span></span>": "$x_1^*$",
    f"<span><span style='display:none'>{TEX}</math></span><img src=x.svg></span>": "$x_1^*$",
    "<math display=block alttext='\\sum a'><mo>∑</mo></math>": r"$$\sum a$$",
    "a <script type='math/tex'>\\{b\\}</script>": r"a $\{b\}$",
    MATHJAX + r"\(a_{*}\) and \[b \\[1ex] c\] and $d_*$": r"$a_{*}$ and $$b \\[1ex] c$$ and $d_*$",
    r"<span class=math>\(a\)</span> and \(b\)": "$a$ and $b$",
    "<span>$a_*$</span> for $x$": r"$a_*$ for \$x$",
    "<img class=math alt='x^2' src=x.png>": "$x^2$",
    "From $5 to *$6": r"From $5 to \*$6",
    # Superscripts and subscripts.
    "10<sup>0.5</sup>, 2<sup>1/2</sup>, 2<sup>n</sup>3": "10^0.5, 2^(1/2), 2^(n)3",
    "x<sub>i</sub>, 101<sub>2</sub>, log<sub>2</sub>8": r"x_i, 101_2, log\_(2)8",
    "H<sub>2</sub>O, 1<sup>st</sup>, A<sup>®</sup>, b<sup>[3]</sup>": r"H2O, 1st, A®, b\[3\]",
    "in 1990<sup><a href=#n>1</a></sup>": r"in 1990\[[1](http://a.test/d/e#n)\]",
    # Lists.
    "<ul><li>a</ul><ul><li>b</ul>": "- a\n\n+ b",
    "<ol type=a start=26><li>x<li>y</ol>": "- (z) x\n- (aa) y",
    "<ol type=I start=4><li>x</ol>": "- (IV) x",
    "<ol><div><li>a<li>b</div></ol>": "1. a\n2. b",
    "<table><tr><th>a<th>b<tr><td>x<td><ol><li>y<li>z</ol></table>": (
        "| a | b |\n| --- | --- |\n| x | 1. y 2. z |"
    ),
    "<table><tr><td>Note<td><ul><li>a<li>b</ul></table>": "Note\n\n- a\n- b",
    # What is no text.
    "<img src=data:,a data-src=i.png><img srcset='j.png 1x, k.png 2x'>": (
        "![](http://a.test/d/i.png)![](http://a.test/d/j.png)"
    ),
    f"<img src='{PNG}' alt=a>": f"![a]({PNG})",
    f"<img src='{PNG}{'A' * 20_000}' alt=a>": "[Image: a](http://a.test/d/e)",
    "<object data=/g.svg></object>": "![](http://a.test/g.svg)",
    "<iframe src=/v title=Talk></iframe>": "[Talk](http://a.test/v)",
    "<a href=http://b.test/>http://b.test/</a>": "<http://b.test/>",
    "<a href=a><b>B</b> c</a> <a href=#>Show</a>": "[B c](http://a.test/d/a) Show",
    "a <a href=#plus>+</a> b<a href=#b>¶</a>": "a [+](http://a.test/d/e#plus) b",
    "<h2>A <img src=/i.png> b</h2>": "# A b\n\n![](http://a.test/i.png)",
    "<q>a</q>": "“a”",
    # Signatures.
    "<code>val f : <a href=a>A.t</a> -> <a href=b>b</a></code>": "`val f : A.t -> b`",
    "See <code><a href=a>A</a></code>.": "See [`A`](http://a.test/d/a).",
    "<h4>fn f(a: &amp;<a href=a>A</a>) -> <a href=b>B</a></h4>": "# `fn f(a: &A) -> B`",
    "<div class=x-signature>id: <a href=a>Id</a></div>": "`id: Id`",
    "<div>type A = {<br>&nbsp;&nbsp;b: <a href=b>B</a>;<br>}</div>": (
        "```\ntype A = {\n  b: B;\n}\n```"
    ),
    "<table><tr><td><a href=a>A</a> f<td>(<td>int a,<tr><td><td><td>int b<td>)</table>": (
        "`A f(int a, int b)`"
    ),
    "<p>Call f(x) on <a href=a>A</a>.": "Call f(x) on [A](http://a.test/d/a).",
    "<p><a href=a>Rye</a> (a grain)": "[Rye](http://a.test/d/a) (a grain)",
}
PANELS = "<div {}><pre>a</pre></div><div {} hidden><pre>b</pre></div>"
TABS = [
    "<div><input type=radio id=x><input type=radio id=y><div><label for=x>C++</label>"
    f"<label for=y>Python</label></div><div>{PANELS.format('', '')}</div></div>",
    "<nav><button role=tab aria-controls=x>C++</button><a role=tab href=#y>Python</a></nav>"
    + PANELS.format("id=x", "id=y"),
    "<div><ul role=tablist><li role=tab>C++<li role=tab>Python</ul></div>"
    + PANELS.format("role=tabpanel", "role=tabpanel"),
    "<ul><li><a id=x></a>C++<li><a id=y></a>Python</ul>"
    + PANELS.format("class=tab-pane aria-labelledby=x", "class=tab-pane aria-labelledby=y"),
]
TRICKS = [
    *"\\`*_[]()<>!#|$&~-+=:\n\r\t \x0c\u2028\x85",
    *("```", "~~~", "\n\n", "    ", "1. ", "# ", "---", "===", "$$", r"\(", r"\)", r"\[", r"\]"),
    *("<script>", "<!--", "<a b=", "<?", "](/bad)", "[a]: /bad", "&lt;i&gt;", "word", "word"),
]
LETTERS = [*"ab1 (.,'é注。“€\xa0"] * 2
TAGS = [
    *(
        "p",
        "pre",
        "code",
        "code",
        "b",
        "em",
        "del",
        "a href=/ok",
        "h1",
        "h2",
        "ul",
        "ol start=1000",
    ),
    *(
        "li",
        "li",
        "blockquote",
        "table",
        "tr",
        "td",
        "th",
        "caption",
        "dl",
        "dt",
        "dd",
        "br",
        "div",
    ),
]


def markdown(html, top=1):
    content = read_blocks(LexborHTMLParser(html))
    join_signatures(content)
    return as_markdown(content, Links("http://a.test/d/e", "http://a.test/d/e"), top)


def rendered(html):
    return LexborHTMLParser(PARSER.render(markdown(html))).body


@pytest.mark.parametrize("html", CASES, ids=range(len(CASES)))
def test_structure_survives(html):
    assert markdown(html) == CASES[html]


@pytest.mark.parametrize("html", TABS, ids=range(len(TABS)))
def test_each_tab_has_its_label(html):
    assert markdown(html) == "**C++**\n\n```\na\n```\n\n**Python**\n\n```\nb\n```"


@pytest.mark.parametrize(
    "html",
    [
        r"<p>Set PS1='\[\e[1m\]' and match \(a*b*c\) in $a*b*c$",
        "<b>注意：</b>这",  # noqa: RUF001
        "a<b>(b)</b>c<i>d</i><b>e</b>",
        "<h2>Comments begin with #</h2>",
        "<h2>#</h2>",
    ],
)
def test_a_reader_sees_the_same_text(html):
    assert rendered(html).text().strip() == LexborHTMLParser(html).body.text()


def test_emphasis_is_kept_beside_punctuation():
    assert rendered("<b>注意：</b>这").css_first("strong").text() == "注意"  # noqa: RUF001


@pytest.mark.parametrize(
    ("html", "expected"),
    [
        ("<ol><li>a<li value=5>b<li>c</ol>", "1a 5b 6c"),
        ("<ol><li>a<li><li>c</ol>", "1a 2 3c"),
        ("<ol><li>a<li>b</ol><ol><li>c</ol><div><ol start=7><li>d</ol></div>", "1a 2b 1c 7d"),
        ("<ol reversed><li>a<li>b<li>c</ol>", "3a 2b 1c"),
        ("<ol><li>a<li hidden>b<li>c</ol>", "1a 2c"),
        ("<ul><li>a<ol start=2><li><li>b</ol></ul>", "2 3b"),
    ],
)
def test_items_have_the_numbers_that_a_browser_shows(html, expected):
    shown = [
        f"{number}{item.text(strip=True)}"
        for each in rendered(html).css("ol")
        for number, item in enumerate(each.css("li"), int(each.attrs.get("start", 1)))
    ]
    assert " ".join(shown) == expected


def text_of(rng, depth=0):
    """Inline HTML, with all that Markdown could mistake."""
    parts = []
    for _ in range(rng.randrange(1, 5)):
        if depth < 3 and rng.random() < 0.4:
            tag = rng.choice(["b", "i", "del", "code", "span", "a href=/x", "a href=/y"])
            parts.append(f"<{tag}>{text_of(rng, depth + 1)}</{tag.split()[0]}>")
        else:
            parts.append(escape("".join(rng.choices([*TRICKS, *LETTERS], k=rng.randrange(4)))))
        parts += rng.choices(["", "<br>"], (12, 1))
    return "".join(parts)


def blocks_of(rng, depth=0):
    parts = []
    for _ in range(rng.randrange(1, 4)):
        tag = rng.choice(["p", "p", "h2", "pre", "table", "ul", "ol", "blockquote", "div"])
        if tag == "table":
            inner = "".join(f"<tr><{c}>{text_of(rng)}<{c}>{text_of(rng)}" for c in ("th", "td"))
        elif depth == 3 or tag in ("p", "h2", "pre"):
            inner = text_of(rng)
        elif tag in ("ul", "ol"):
            inner = "".join(f"<li>{blocks_of(rng, depth + 1)}" for _ in range(rng.randrange(4)))
        else:
            inner = blocks_of(rng, depth + 1)
        parts.append(f"<{tag}>{inner}</{tag}>")
    return "".join(parts)


def visible_characters(node):
    return [c for c in node.text() if c.isprintable() and not c.isspace()]


def test_any_page_is_rendered_with_its_own_text():
    for seed in range(300):
        html = blocks_of(Random(seed))
        page = LexborHTMLParser(html).body
        assert visible_characters(rendered(html)) == visible_characters(page), seed


def soup(rng, depth=0):
    def words():
        return escape("".join(rng.choices(TRICKS, k=rng.randrange(5)))).replace("\r", "&#13;")

    parts = [words()]
    for _ in range(rng.randrange(4) if depth < 4 else 0):
        tag = rng.choice(TAGS)
        parts += rng.choices(
            [
                f"<{tag}>{soup(rng, depth + 1)}</{tag.split()[0]}>",
                f'<img src="/ok{words()}" alt="{words()}">',
                f'<math alttext="{words()}"></math>',
                f'<pre data-lang="{words()}">{words()}</pre>',
                words(),
            ],
            (10, 1, 1, 1, 4),
        )
    return "".join(parts)


def test_no_text_becomes_markup():
    for seed in range(400):
        written = markdown(MATHJAX * (seed % 2) + soup(Random(seed)), top=3)
        tokens = PARSER.parse(f"{written}\n\n## Next")
        assert [(t.tag, t.level) for t in tokens if t.tag in ("h1", "h2")] == [("h2", 0)] * 2, seed
        for token in (*tokens, *(child for t in tokens for child in t.children or ())):
            assert token.type not in ("html_block", "html_inline", "code_block", "hr"), seed
            for url in token.attrGet("href"), token.attrGet("src"):
                assert url is None or url.startswith("http://a.test/ok"), seed
