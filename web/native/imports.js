// Emscripten's side of imports.h: each function passes its call to the host that the loader was given.
/* global addToLibrary, Module */
addToLibrary({
  host_read_file: (...values) => Module.host.readFile(...values),
  host_write: (...values) => Module.host.write(...values),
  host_measure_text: (...values) => Module.host.measureText(...values),
  host_triangulate: (...values) => Module.host.triangulate(...values),
});
