export type FileMode = "read" | "update" | "create";
