/** The kind of an export's first line, by which `import` knows one. */
export const EXPORT_MARK = 'viewpassExport';
export const EXPORT_FORMAT = 1;
