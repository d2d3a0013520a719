/** The name that a class states for itself, or else its own; never that of its base class. */
export function typeNameOf(type: object): string {
  const { typeName, name } = type as { typeName: string; name: string };
  return Object.hasOwn(type, "typeName") ? typeName : name;
}
