"""Adjacency lists, matrices, METIS, LGL and SIF, told apart from edge lists and each other."""

import re

import networkx as nx
import pytest

from crawlcomm.core.errors import FormatError
from tests.formats.support import expected, links

NUMBERS = ["12", "13", "23", "34"]
LETTERS = ["ab", "ac", "bc", "cd"]
ROWS = ["0 1 1 0", "1 0 1 0", "1 1 0 1", "0 0 1 0"]


def matrix(top, sides, mark=","):
    rows = [side + row.replace(" ", mark) for side, row in zip(sides, ROWS, strict=True)]
    return "\n".join([top, *rows])


@pytest.mark.parametrize(
    ("content", "edges", "shape"),
    [
        ("1 2 3\n2 1 3\n3 1 2 4\n4 3\n", NUMBERS, "adjacency list"),
        ("1 2 3\n2 3\n3 4\n4\n", NUMBERS, "adjacency list"),
        ("node,n1,n2,n3\n1,2,3,\n2,1,3,\n3,1,2,4\n4,3,,\n", NUMBERS, "adjacency list"),
        ("0,1,2,3\na,b,c,\nb,a,c,\nc,a,b,d\nd,c,,\n", LETTERS, "adjacency list"),
        (",0,1,2\n1,2,3.0,\n2,1,3.0,\n3,1,2.0,4.0\n4,3,,\n", NUMBERS, "adjacency list"),
        ('Our club\npals,name\n"b, c",a\nc,b\nd,c\n', LETTERS, "adjacency list"),
        ("a b c\nb c\nc d\n", LETTERS, "adjacency list"),
        ("1: 2 3\n2: 3\n3: 4\n4:\n", NUMBERS, "adjacency list"),
        ("a: b, c\nb: c\nc: d\n", LETTERS, "adjacency list"),
        ("1\t2,3\n2\t3\n3\t4\n", NUMBERS, "adjacency list"),
        ('who,pals\na,"b, c"\nb,c\nc,d\n', LETTERS, "adjacency list"),
        ("name,age,knows\na,30,b|c\nb,41,c\nc,52,d\nd,63,\n", LETTERS, "adjacency list"),
        (""",n,out\n0,a,"['b', 'c']"\n1,b,['c']\n2,c,['d']\n3,d,[]\n""", LETTERS, "adjacency list"),
        ("a 2\nb {}\nc {}\nb 1\nc {}\nc 1\nd {}\nd 0\n", LETTERS, "adjacency list"),
        ("\n".join(ROWS), NUMBERS, "adjacency matrix"),
        ("My matrix\n" + "\n".join(ROWS).replace("1", "1.0e+00"), NUMBERS, "adjacency matrix"),
        (matrix(",a,b,c,d", ["a,", "b,", "c,", "d,"]), LETTERS, "adjacency matrix"),
        (matrix("who,a,b,c,d", ["a,", "b,", "c,", "d,"]).replace("0", ""), LETTERS, "matrix"),
        (matrix("a,b,c,d", [""] * 4), LETTERS, "adjacency matrix"),
        (matrix("1,2,3,4", [""] * 4), NUMBERS, "adjacency matrix"),
        (matrix("", ["a,", "b,", "c,", "d,"]), LETTERS, "adjacency matrix"),
        (matrix(",a,b,c,d", ["0,", "1,", "2,", "3,"]), LETTERS, "adjacency matrix"),
        (matrix('"V1" "V2" "V3" "V4"', [f'"{n}" ' for n in "1234"], " "), NUMBERS, "matrix"),
        (matrix(";a;b;c;d", ["a;", "b;", "c;", "d;"], ";").replace("1", "0,5"), LETTERS, "matrix"),
        (",d,c,b,a\na,0,1,1,0\nb,0,1,0,1\nc,1,0,1,1\nd,0,1,0,0\n", LETTERS, "adjacency matrix"),
        ("% a remark\n4 4\n2 3\n1 3\n% another\n1 2 4\n3\n", NUMBERS, "METIS"),
        ("4 4\n\n2 3\n\n1 3\n\n1 2 4\n\n3\n", NUMBERS, "METIS"),
        ("4 4 011 2\n7 7 2 5 3 5\n7 7 1 5 3 5\n7 7 1 5 2 5 4 5\n7 7 3 5\n", NUMBERS, "METIS"),
        ("# a\nb\nc\n# b\nc\n# c\nd\n", LETTERS, "LGL"),
        ("# 1\n2 7\n3 7\n# 2\n3 7\n# 3\n4 7\n", NUMBERS, "LGL"),
        ("1 pp 2 3\n2 pd 3\n3 pp 4\n", NUMBERS, "SIF"),
        ("a\tbinds to\tb\tc\nb\tbinds to\tc\nc\tbinds to\td\nd\n", LETTERS, "SIF"),
    ],
)
def test_each_shape_is_told_by_its_content(read, content, edges, shape):
    graph = read(content)
    assert (links(graph), graph.directed) == (expected(edges), False)
    assert shape in graph.summary
    assert "repeated" not in graph.summary


@pytest.mark.parametrize(
    "content",
    [
        "1 2 4\n2 3 1\n3 1 7\n",
        "u,v,w\n1,2,4\n2,3,1\n3,1,7\n",
        ",0,1,2\n0,1,2,5.0\n1,2,3,1.0\n2,3,1,4.0\n",
        "# first\n1 2\n# second\n2 3\n3 1\n",
        '1,2,"2001,2002"\n2,3,"2003,2004"\n3,1,2005\n',
    ],
)
def test_edge_lists_that_resemble_another_shape(read, content):
    assert links(read(content)) == expected(["12", "23", "31"])


@pytest.mark.parametrize(
    "edges",
    [
        [("ann", "Doe, Jo"), ("bo", "Roe, Ray")],
        [("Paris", "Paris Texas"), ("Texas", "Paris")],
        [("2001: A Space Odyssey", "Kubrick")],
    ],
)
def test_a_name_of_several_words_is_no_list(read, edges):
    content = "".join(f'{a},"{b}"\n' for a, b in edges)
    assert links(read(content)) == expected(edges)


def test_an_uneven_matrix_is_directed_and_a_symmetric_one_leads_both_ways(read):
    assert links(read("0 1 0\n0 0 1\n0 0 0\n")) == expected(["12", "23"], directed=True)
    assert links(read("\n".join(ROWS), directed=True)) == expected(NUMBERS)


def test_an_empty_line_of_metis_is_a_node(read):
    assert links(read("5 2\n3\n\n1 4\n3\n\n")) == expected(["13", "34"], nodes="25")


@pytest.mark.parametrize(
    ("content", "shape", "edges", "other_edges"),
    [
        ("3 3\n2 3\n1 3\n1 2\n", "metis", ["12", "13", "23"], ["23", "13", "12"]),
        ("1 2 3\n2 3\n4 1\n", "adjlist", ["12", "13", "23", "41"], ["12", "23", "41"]),
        ("1 2 0\n2 1 3\n0 3 1\n", "matrix", ["12", "23"], ["12", "03"]),
    ],
)
def test_where_two_shapes_fit_both_are_named(read, content, shape, edges, other_edges):
    with pytest.raises(FormatError) as caught:
        read(content)
    assert re.findall(r"--format (\w+)", str(caught.value)) == [shape, "edgelist"]
    assert links(read(content, format=shape)) == expected(edges)
    assert links(read(content, format="edgelist")) == expected(other_edges)


def test_a_suffix_settles_a_doubt(read):
    assert "METIS" in read("3 3\n2 3\n1 3\n1 2\n", name="k3.graph").summary
    assert links(read("1 2 3\n2 3\n4 1\n", name="g.edges"))["1"] == {"2", "4"}
    assert links(read("1 2\n2 3\n3\n", name="g.adjlist")) == expected(["12", "23"])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("\n".join(ROWS[:3]), "looks like a matrix"),
        (",x,y,z\na,0,1,1\nb,1,0,0\nc,1,1,0\n", "two kinds of node"),
        ("0\n1 0\n1 1 0\n0 0 1 0\n", "looks like a matrix"),
        (",a,b,c\na,x,1,0\nb,1,x,1\nc,0,1,x\n", "is a cell no number"),
        (",x,y\na,1,0\nb,0,3\nc,1,1\n", "two kinds of node"),
        ("c,b,a,\n0,2,0,a\n3,0,2,b\n0,3,0,c\n", "looks like a matrix"),
        ("6 6\n2 3\n1 3\n1 2 4\n3 5 6\n", "cut off: it lists 4 of 6 nodes"),
        ("a 2\nb {}\nc {}\nb 2\nc {}\n", "line 5: the file is cut off"),
    ],
)
def test_a_broken_shape_is_never_sent_to_columns(read, content, message):
    with pytest.raises(FormatError, match=message) as caught:
        read(content)
    assert "--columns" not in str(caught.value)


@pytest.mark.parametrize("shape", ["adjlist", "cells", "metis", "matrix"])
def test_tables_longer_than_their_sample(read, monkeypatch, shape):
    monkeypatch.setattr("crawlcomm.formats.tables.table.SAMPLE", 40)
    graph = nx.relabel_nodes(nx.gnm_random_graph(120, 300, seed=1), lambda n: n + 1)
    rows = {
        "adjlist": [[node, *graph[node]] for node in graph],
        "cells": [[f"{node}\t{'|'.join(map(str, graph[node]))}"] for node in graph],
        "metis": [[120, 300], *(graph[node] for node in graph)],
        "matrix": nx.to_numpy_array(graph, dtype=int),
    }[shape]
    found = read("\n".join(" ".join(map(str, row)) for row in rows))
    edges = [(str(a), str(b)) for a, b in graph.edges]
    assert links(found) == expected(edges, nodes=map(str, graph))
