"""A diagram that is edited at random, step by step, as its author might."""

import random

WORDS = "a db api cache worker scheduler authentication".split()
PORTS = "p", "q", "r"


class Diagram:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.direction = self.random.choice(["TB", "TB", "LR", "LR", "BT", "RL"])
        self.names = (f"n{i}" for i in range(10000))
        self.nodes = {}  # name -> its text, its cluster, and the order of its ports if it is a record
        self.edges = []
        self.clusters = {}  # name -> its title, and the cluster around it
        for _ in range(self.random.randint(0, 2)):
            self.add_cluster()
        for _ in range(self.random.randint(4, 9)):
            self.add_node()

    def words(self):
        return " ".join(self.random.sample(WORDS, self.random.randint(1, 2)))

    def any_node(self):
        return self.random.choice(list(self.nodes))

    def any_cluster(self):
        return self.random.choice([None, *self.clusters])

    def clusters_around(self, name):
        cluster = self.nodes[name]["cluster"]
        while cluster:
            yield cluster
            cluster = self.clusters[cluster]["parent"]

    def members(self, cluster):
        return {name for name in self.nodes if cluster in self.clusters_around(name)}

    def new_node(self, cluster):
        name = next(self.names)
        ports = list(PORTS) if self.random.random() < 0.25 else []
        self.nodes[name] = {"text": self.words(), "cluster": cluster, "ports": ports}
        return name

    def join(self, tail, head):
        label = self.random.choice(WORDS) if self.random.random() < 0.2 else ""
        self.edges.append({"ends": [tail, head], "label": label, "ports": [self.any_port(tail), self.any_port(head)]})

    def any_port(self, name):
        return self.random.choice([None, *self.nodes[name]["ports"]])

    def add_node(self):
        others = self.random.sample(list(self.nodes), min(len(self.nodes), self.random.choice([1, 1, 2])))
        name = self.new_node(self.nodes[others[0]]["cluster"] if others and self.random.random() < 0.6 else self.any_cluster())
        for other in others:
            self.join(*((other, name) if self.random.random() < 0.8 else (name, other)))

    def add_edge(self):
        ends = [self.any_node(), self.any_node()]
        if all(sorted(edge["ends"]) != sorted(ends) for edge in self.edges) and ends[0] != ends[1]:
            self.join(*ends)

    def split_edge(self):
        if self.edges:
            tail, head = self.edges.pop(self.random.randrange(len(self.edges)))["ends"]
            name = self.new_node(self.nodes[tail]["cluster"])
            self.join(tail, name)
            self.join(name, head)

    def add_cluster(self):
        cluster = f"cluster_{next(self.names)}"
        self.clusters[cluster] = {"title": self.words(), "parent": self.any_cluster() if self.random.random() < 0.3 else None}
        for name in self.random.sample(list(self.nodes), min(2, len(self.nodes))):
            self.nodes[name]["cluster"] = cluster

    def delete_node(self):
        if len(self.nodes) > 3:
            name = self.any_node()
            del self.nodes[name]
            self.edges = [edge for edge in self.edges if name not in edge["ends"]]

    def delete_edge(self):
        if self.edges:
            self.edges.pop(self.random.randrange(len(self.edges)))

    def rename(self):
        old, new = self.any_node(), next(self.names)
        self.nodes = {new if name == old else name: node for name, node in self.nodes.items()}
        for edge in self.edges:
            edge["ends"] = [new if name == old else name for name in edge["ends"]]

    def relabel(self):
        self.nodes[self.any_node()]["text"] = self.words()
        if self.edges:
            self.random.choice(self.edges)["label"] = self.random.choice(["", self.words()])

    def retitle(self):
        if self.clusters:
            self.random.choice(list(self.clusters.values()))["title"] = self.words()

    def recluster(self):
        self.nodes[self.any_node()]["cluster"] = self.any_cluster()

    def change_ports(self):
        for node in self.nodes.values():
            self.random.shuffle(node["ports"])
        if self.edges:
            edge = self.random.choice(self.edges)
            edge["ports"] = [self.any_port(name) for name in edge["ends"]]

    def edit(self):
        """Makes one edit or two, and returns their names."""
        edits = [self.add_node, self.add_node, self.add_edge, self.split_edge, self.add_cluster, self.delete_node,
                 self.delete_edge, self.rename, self.relabel, self.retitle, self.recluster, self.change_ports]
        chosen = self.random.choices(edits, k=self.random.choice([1, 1, 2]))
        for each in chosen:
            each()
        return [each.__name__ for each in chosen]

    def statements(self, cluster):
        for name, node in self.nodes.items():
            if node["cluster"] == cluster:
                fields = "".join(f"|<{port}>{port}" for port in node["ports"])
                yield f'{name} [shape={"record" if fields else "box"} label="{node["text"]}{fields}"]'
        for name, inner in self.clusters.items():
            if inner["parent"] == cluster and self.members(name):
                yield from (f'subgraph {name} {{ label="{inner["title"]}"', *self.statements(name), "}")

    def source(self):
        lines = [f"digraph {{ rankdir={self.direction}", *self.statements(None)]
        for edge in self.edges:
            tail, head = (name + (f":{port}" if port else "") for name, port in zip(edge["ends"], edge["ports"]))
            lines.append(f'{tail} -> {head} [label="{edge["label"]}"]')
        return "\n".join([*lines, "}\n"])
