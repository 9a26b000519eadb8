declare module "*.md" {
  const text: string;
  export default text;
}

/** The script that runs users' Python checks, which is handed to another process as text. */
declare module "*.host.py" {
  const text: string;
  export default text;
}

/** CSS that is written into a page. Under its usual extension, the test runner would blank it. */
declare module "*.styles" {
  const text: string;
  export default text;
}
