// The part of `@std/assert` that the tests and doc examples use, over `node:assert`, so that they
// run where JSR cannot be reached. `deno task test:jsr` swaps in the real module, so nothing
// may pass here that fails there. (The reverse may happen: here, 0 and -0 differ.)
import node from "node:assert";

type ErrorClass<E> = abstract new (...args: never[]) => E;

export function assert(condition: unknown, message?: string): asserts condition {
  node.ok(condition, message ?? "Expected a truthy value");
}

export function assertEquals<T>(actual: T, expected: T, message?: string): void {
  node.deepStrictEqual(actual, expected, ...(message ? [message] : []));
}

export function assertNotEquals<T>(actual: T, expected: T, message?: string): void {
  // Loosely, so that a 0 against a -0 does not count as a difference.
  node.notDeepEqual(actual, expected, ...(message ? [message] : []));
}

export function assertStrictEquals<T>(actual: unknown, expected: T, message?: string): void {
  node.strictEqual(actual, expected, ...(message ? [message] : []));
}

export function assertAlmostEquals(
  actual: number,
  expected: number,
  tolerance: number = Math.abs(expected * 1e-7),
  message = "",
): void {
  const close = Object.is(actual, expected) || Math.abs(actual - expected) <= tolerance;
  assert(close, `Expected ${actual} to be within ${tolerance} of ${expected}. ${message}`);
}

export function assertMatch(actual: string, expected: RegExp, message = ""): void {
  assert(expected.test(actual), `Expected "${actual}" to match ${expected}. ${message}`);
}

export function assertStringIncludes(actual: string, expected: string, message = ""): void {
  assert(actual.includes(expected), `Expected "${actual}" to contain "${expected}". ${message}`);
}

function checkError<E extends Error>(error: unknown, type?: ErrorClass<E>, includes?: string): E {
  if (type === undefined) assert(includes === undefined, "A text to include needs an error class");
  else {assert(
      type.prototype instanceof Error || type.prototype === Error.prototype,
      "Not an error class",
    );}
  if (type) assert(error instanceof type, `Expected a ${type.name}, got ${error}`);
  if (includes) assertStringIncludes((error as E).message, includes);
  return error as E;
}

export function assertThrows<E extends Error>(
  run: () => unknown,
  type?: ErrorClass<E>,
  includes?: string,
): E {
  try {
    run();
  } catch (error) {
    return checkError(error, type, includes);
  }
  node.fail("Expected the function to throw");
}

export async function assertRejects<E extends Error>(
  run: () => PromiseLike<unknown>,
  type?: ErrorClass<E>,
  includes?: string,
): Promise<E> {
  const promise = run();
  try {
    await promise;
  } catch (error) {
    return checkError(error, type, includes);
  }
  node.fail("Expected the promise to reject");
}
