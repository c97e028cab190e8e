// What build/playground.js supplies when it bundles the page.

declare module "generated:examples" {
  const examples: { name: string; title: string; source: string }[];
  export default examples;
}
