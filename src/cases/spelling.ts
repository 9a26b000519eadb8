/** A column's name as Burnish writes its own. A spreadsheet or a database may have made it "Labelled By" or "LABELLED_BY". */
export const snakeCased = (column: string): string => column.toLowerCase().replace(/[ -]/g, "_");
