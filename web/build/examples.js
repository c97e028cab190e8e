// The playground's examples. Stock's side of each must be what a native Graphviz draws too, which
// rules out parallel edges under neato with splines=true: the package has no GTS to part them.
import { readFileSync } from "node:fs";

/** By path in examples/. The page opens on the first. */
const TITLES = {
  "states": "A state machine",
  "schema": "A database schema",
  "services": "Services",
  "classes": "A class diagram",
  "organisation": "An organisation chart",
  "map": "A map",
  "commits": "A history of commits",
  "timeline": "A timeline",
  "purchases": "Crowded nodes",
  "history/00": "A diagram to edit",
};

export const examples = Object.entries(TITLES).map(([path, title]) => ({
  name: path.split("/")[0],
  title,
  source: readFileSync(new URL(`../../examples/${path}.gv`, import.meta.url), "utf8"),
}));
