/** The script is imported as text, to be handed to another process. */
declare const text: string;
export default text;
