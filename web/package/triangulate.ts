import Delaunator from "delaunator";

/** The edges of a Delaunay triangulation, as a flat list of pairs of indices. Points in a line give a chain. */
export function triangulate(x: Float64Array, y: Float64Array): number[] {
  const coordinates = Float64Array.from({ length: 2 * x.length }, (_, i) => (i % 2 ? y : x)[i >> 1]);
  const { triangles, halfedges, hull } = new Delaunator(coordinates);
  if (triangles.length === 0) {
    return [...hull.subarray(1)].flatMap((point, i) => [hull[i], point]);
  }
  return [...triangles].flatMap((point, edge) =>
    edge > halfedges[edge] ? [point, triangles[edge % 3 === 2 ? edge - 2 : edge + 1]] : [],
  );
}
