"""The paper's test graphs, and the experiments that score methods on them."""
