import gzip
import random
from pathlib import Path

import pytest

from crawlcomm import open_graph
from crawlcomm.core.errors import FormatError, UsageError
from crawlcomm.formats.lists.truth import match_truth, missing_names, read_truth

FIXTURES = Path(__file__).parents[3] / "fixtures"
GROUPS = [{"a", "b", "c"}, {"d", "e", "f"}]
PEOPLE = [{"Ann Lee", "Doe, Jo", "Cy"}, {"Di Fox", "Ed", "Flo Ng"}]
PAIRS = "a 1\nb 1\nc 1\nd 2\ne 2\nf 2\n"


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "truth"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_truth(path)

    return read


@pytest.mark.parametrize(
    "content",
    [
        "a b c\nd e f",
        "a\tb\tc\t\n\nd\te\tf\n",
        "# Two groups\r\na, b, c\r\nd, e, f\r\n",
        "sep=;\na;b;c;\n;;;\nd;e;f;\n",
        PAIRS,
        PAIRS.replace(" ", "\t"),
        "Who is where\n" + PAIRS,
        "Knoten Gruppe\n" + PAIRS,
        "node group\n" + PAIRS + "g\nh NA\ni -1\n",
        "node group\n" + PAIRS.replace("1", "Mr. Hi"),
        "\ufeffNode,Community\n" + PAIRS.replace(" ", ","),
        ",cluster\n" + PAIRS.replace(" ", ","),
        "1 a\n1 b\n1 c\n2 d\n2 e\n2 f\n",
        "Exported today\n\ngroup;node\nx;a\nx;b\nx;c\ny;d\ny;e\ny;f\n",
        "Id,Label,modularity_class\na,A,0\nb,B,0\nc,C,0\nd,D,1\ne,E,1\nf,F,1\ng,G,\n",
        "node,group\na,Red\nb,red\nc,red.\nd,blue\ne,blue\nf,BLUE\n",
        gzip.compress(PAIRS.encode(), mtime=0),
        PAIRS.encode("utf-16"),
    ],
)
def test_every_spelling_gives_the_same_groups(read, content):
    assert read(content) == GROUPS


@pytest.mark.parametrize(
    "content",
    [
        "Ann Lee\tDoe, Jo\tCy\nDi Fox\tEd\tFlo Ng\n",
        'Ann Lee,"Doe, Jo",Cy\nDi Fox,Ed,Flo Ng\n',
        '"Ann Lee" "Doe, Jo" Cy\n"Di Fox" Ed "Flo Ng"\n',
        'Ann Lee,x\n"Doe, Jo",x\nCy,x\nDi Fox,y\nEd,y\nFlo Ng,y\n',
    ],
)
def test_names_may_hold_spaces_and_commas(read, content):
    assert read(content) == PEOPLE


def test_groups_may_overlap(read):
    expected = [{"1", "2", "3"}, {"3", "4", "5"}]
    assert read("1 2 3\n3 4 5\n") == expected
    assert read("1\t7 \n2\t7 \n3\t7 8 \n4\t8 \n5\t8 \n") == expected
    assert read("# node group\n1 7\n2 7\n3 7\n3 8\n4 8\n5 8\n") == expected


def test_nodes_named_like_headings_are_no_header(read):
    assert read("page class form\nview url\nadmin site user log\n")[0] == {"page", "class", "form"}


def test_a_mark_settles_communities_of_two(read):
    with pytest.raises(FormatError, match=r"ambiguous.*'node group' or '# one community a line'"):
        read("a b\nc d\n")
    assert read("# one community a line\na b\nc d\n") == [{"a", "b"}, {"c", "d"}]
    assert read("node group\na b\nc d\n") == [{"a"}, {"c"}]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no community"),
        ("node,group\n", "no community"),
        ("0\n0\n1\n1\n", "one name a line"),
        (PAIRS.replace("\n", " 0.5\n"), "ambiguous"),
        (PAIRS.replace("1", "Mr. Hi"), "ambiguous"),
        (PAIRS + "g 2\nh 1 0.5\n", "line 8: expected a node and its group"),
        ("node,group\na,1\n,2\n", "line 3"),
        ('node,group\n"a,1\n', "line 2: a quote is not closed"),
        ("source,target\na,b\n", "edge list"),
        ((FIXTURES / "ad-hoc.txt").read_text(), "ambiguous"),
        (b"PK\x03\x04", "cut off or damaged"),
        ("Łódź x\n".encode("cp1250"), "line 1.*save it as UTF-8"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_doubtful_files_are_refused(read, content, message):
    with pytest.raises(FormatError, match=message):
        read(content)


def test_random_partitions_are_read_rightly_or_refused_in_both_forms(read):
    rng, refused = random.Random(0), 0
    for _ in range(300):
        nodes = [str(n) for n in rng.sample(range(60), rng.randint(4, 60))]
        count = rng.randint(2, len(nodes) // 2)
        label = {node: rng.randrange(count) for node in nodes}
        groups = [[n for n in nodes if label[n] == g] for g in dict.fromkeys(label.values())]
        mark = rng.choice(" \t,;")
        for rows in groups, [(node, str(group)) for node, group in label.items()]:
            try:
                assert read("\n".join(map(mark.join, rows))) == list(map(set, groups))
            except FormatError:
                refused += 1
    assert refused < 30


def test_names_are_matched_to_ids_and_labels(tmp_path):
    (tmp_path / "g.net").write_text('*Vertices 3\n1 "Ann"\n2 "Bo"\n3 "Cy"\n*Edges\n1 2\n2 3\n')
    graph = open_graph(tmp_path / "g.net")
    assert match_truth([{"Ann", "2", "absent"}, {"gone"}], graph) == [{"1", "2"}]
    with pytest.raises(FormatError, match=r"names no node of the graph.*'x'"):
        match_truth([{"x", "y"}], graph)


def table(header, row):
    parties = zip("abcdef", ["left"] * 3 + ["right"] * 3, strict=True)
    return header + "".join(
        row.format(n=n, name=name, big=name.upper(), party=party, odd=n % 2) + "\n"
        for n, (name, party) in enumerate(parties)
    )


@pytest.mark.parametrize(
    ("header", "row", "said"),
    [
        ("Id,Label,party\n", "{name},{big},{party}", "column 'Id', groups from column 'party'"),
        ("Id,Label,party\n", "{n},{name},{party}", "column 'Label', groups from column 'party'"),
        (",who,party\n", "{n},{name},{party}", "column 'who', groups from column 'party'"),
        (",who,group\n", "{n},{name},{party}", "column 'who', groups from column 'group'"),
        ("wer;Partei\n", "{name};{party}", "column 'wer', groups from column 'Partei'"),
        ("id,label\n", "{name},{party}", "column 'id', groups from column 'label'"),
        ('"who" "side"\n', '"{n}" "{name}" "{party}"', "column 'side'"),
        ("", "{name} {party}", "column 1, groups from column 2"),
    ],
)
def test_the_columns_are_told_by_what_they_hold(tmp_path, header, row, said):
    (tmp_path / "graph").write_text("a b\nc d\ne f\n")
    (tmp_path / "truth").write_text(table(header, row))
    truth = read_truth(tmp_path / "truth", oracle=open_graph(tmp_path / "graph"))
    assert truth == GROUPS
    assert ": 2 groups of 3 nodes; " in truth.summary
    assert truth.summary.endswith(said)


def test_of_two_columns_of_groups_the_user_names_one(read, tmp_path):
    with pytest.raises(FormatError, match=r"'party', 'sex'\? Name it with --truth-column"):
        read(table("Id,Label,party,sex\n", "{name},{big},{party},{odd}"))
    assert read_truth(tmp_path / "truth", "Party") == read_truth(tmp_path / "truth", "3") == GROUPS
    with pytest.raises(UsageError, match="'age'"):
        read_truth(tmp_path / "truth", "age")
    with pytest.raises(FormatError, match="no column of groups"):
        read(table("Id,Label\n", "{name},{big}"))


def test_names_that_the_graph_lacks_are_listed(tmp_path):
    (tmp_path / "graph").write_text("Ann Bo\nBo Cy\n")
    graph = open_graph(tmp_path / "graph")
    assert missing_names([{"Ann"}], graph) is None
    assert missing_names([{"Ann", "bo"}, {"cy"}], graph).endswith("'bo', 'cy'; it does have 'Bo'")
