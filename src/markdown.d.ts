declare module "*.md" {
  const text: string;
  export default text;
}

/** The script that runs users' Python checks, which is handed to another process as text. */
declare module "*.host.py" {
  const text: string;
  export default text;
}
