"""Build with: sphinx-build . html"""

from pathlib import Path

project: str = "Example"
extensions: list[str] = ["sphinx.ext.graphviz"]
graphviz_dot: str = "arrowplace"
graphviz_dot_args: list[str] = [f"--layouts={Path(__file__).resolve().parent / 'layouts'}"]
graphviz_output_format: str = "svg"
