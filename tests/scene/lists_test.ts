import { assertEquals, assertMatch, assertStrictEquals, assertThrows } from "@std/assert";
import { Component, formatStackTrace, ListenerList, OwningList } from "../../scene/mod.ts";
import { seededRandom } from "../_random.ts";
import { pick } from "./_fixtures.ts";

Deno.test("listeners may be added and removed while the list fires", () => {
  const list = new ListenerList(), log: string[] = [];
  const late = () => log.push("late"), removed = () => log.push("removed");
  const first = () => {
    log.push("first");
    list.delete(removed);
    list.delete(first);
    list.add(first);
    list.add(late);
  };
  for (const listener of [first, removed, () => log.push("last")]) list.add(listener);
  list.emit();
  assertEquals(log.splice(0), ["first", "last"]);
  list.emit();
  assertEquals(log, ["last", "first", "late"]);
});

Deno.test("every listener is called, and every error is thrown", () => {
  const list = new ListenerList<[string]>();
  list.add((text) => JSON.parse(text));
  list.add((text) => BigInt(text));
  assertEquals(assertThrows(() => list.emit("x"), AggregateError).errors.length, 2);
});

Deno.test("an owning list acts as an array does, and disposes of just what it deletes", () => {
  const random = seededRandom(5), list = new OwningList<Component>();
  const model: Component[] = [], deleted: Component[] = [], all: Component[] = [];
  for (let step = 0; step < 2000; step++) {
    const item = new Component({ name: `${step}` }), index = Math.floor(random() * model.length);
    all.push(item);
    const add = [
      () => model.push(list.push(item)),
      () => model.splice(index, 0, list.insert(index, item)),
    ];
    pick<() => unknown>(
      random,
      model.length === 0 ? add : [
        ...add,
        ...add,
        () => assertStrictEquals(list.pop(), model.pop()),
        () => assertStrictEquals(list.shift(), model.shift()),
        () => list.extract(model.splice(index, 1)[0]),
        () => list.delete(model[index]) && deleted.push(...model.splice(index, 1)),
        () => (list.set(index, item), deleted.push(...model.splice(index, 1, item))),
      ],
    )();
    assertEquals([...list].map(({ name }) => name), model.map(({ name }) => name));
    assertStrictEquals(list.at(-1 - index), model.at(-1 - index));
    assertEquals(list.indexOf(item), model.indexOf(item));
  }
  list[Symbol.dispose]();
  const gone = new Set([...deleted, ...model]);
  assertEquals(all.map(({ disposed }) => disposed), all.map((item) => gone.has(item)));
});

Deno.test("an owning list refuses a second copy and a bad index", () => {
  const item = new Component(), list = new OwningList([item]);
  assertThrows(() => list.push(item), RangeError, "already");
  assertThrows(() => list.insert(2, new Component()), RangeError, "0 to 1");
});

Deno.test("a stack trace shows causes, gathered errors and rings", () => {
  const inner = new TypeError("inner", { cause: { code: 7 } });
  const outer = new AggregateError([inner, "text"], "outer");
  outer.cause = outer;
  const text = formatStackTrace(outer);
  assertMatch(text, /at .*lists_test\.ts/);
  assertEquals(text.split("\n").filter((line) => !/^\s+at /.test(line)), [
    "AggregateError: outer",
    "  Error 1 of 2: TypeError: inner",
    '  Caused by: {"code":7}',
    "  Error 2 of 2: text",
    "Caused by: AggregateError: outer (shown above)",
  ]);
  assertEquals(formatStackTrace(undefined), "undefined");
});
