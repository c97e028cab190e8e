"""Build with: sphinx-build . html"""

project: str = "Example"
extensions: list[str] = ["sphinx.ext.graphviz"]
graphviz_dot: str = "arrowplace"
graphviz_output_format: str = "svg"
