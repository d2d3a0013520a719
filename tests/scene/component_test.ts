import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import {
  Component,
  declaredProperties,
  DisposalObserver,
  Light,
  type PropertyDeclarations,
  proposeComponentName,
  Scene,
  SceneNode,
  translateProperties,
} from "../../scene/mod.ts";

class Label extends SceneNode {
  static override properties: PropertyDeclarations = {
    caption: { section: ["basic", "layout"], translatable: "translateCaption" },
    lines: { translatable: true },
    translateCaption: {},
    tooltip: {},
    visible: { section: "other" },
  };
  caption = "";
  lines: string[] = [];
  translateCaption = true;
  tooltip: Label | undefined;
}

Deno.test("disposal reaches what is owned and unowned children, once each", () => {
  const keeper = new Component(), log: string[] = [];
  const kept = new SceneNode({ name: "kept", owner: keeper });
  {
    using root = new SceneNode({ name: "root" });
    const child = new SceneNode({ name: "child" });
    root.add(child, kept);
    const first = new Component({ name: "first", owner: root });
    const second = new Component({ name: "second", owner: root });
    const held = child.addComponent(new Component({ name: "held" }));
    for (const one of [root, child, kept, first, second, held]) {
      one.onDispose(({ name }) => log.push(name));
    }
    root.dispose();
    assertEquals([root.owned, root.children, child.components], [[], [], []]);
  }
  assertEquals(log, ["root", "second", "first", "child", "held"]);
  assertEquals([kept.disposed, kept.parent], [false, undefined]);
});

Deno.test("a disposed component leaves its owner, holder and parent, and takes no new links", () => {
  const root = new SceneNode(), node = root.addComponent(new SceneNode({ owner: root }));
  root.add(node);
  node.dispose();
  assertEquals([root.owned, root.components, root.children], [[], [], []]);
  assertThrows(() => root.add(node), TypeError, "disposed");
  assertThrows(() => node.addComponent(new Component()), TypeError, "disposed");
  assertThrows(() => new Component({ owner: node }), TypeError, "disposed");
});

Deno.test("a failing listener does not stop disposal", () => {
  const root = new Component(), owned = new Component({ owner: root });
  root.onDispose(() => {
    throw new RangeError("no");
  });
  assertThrows(() => root.dispose(), RangeError, "no");
  assert(owned.disposed);
});

Deno.test("rings of owners or holders are refused, and links can move", () => {
  const a = new Component(), b = a.addComponent(new Component({ owner: a })), c = new Component();
  assertThrows(() => a.owner = b, RangeError, "own itself");
  assertThrows(() => c.owner = c, RangeError, "own itself");
  assertThrows(() => b.addComponent(a), RangeError, "hold itself");
  c.addComponent(b).owner = c;
  assertEquals([a.owned.length, a.components.length, c.owned.length], [0, 0, 1]);
});

Deno.test("an observer hears of its present target only, while it lives", () => {
  const [a, b, c] = ["a", "b", "c"].map((name) => new Component({ name })), heard: string[] = [];
  const observer = new DisposalObserver(({ name }) => heard.push(name), { target: a });
  observer.target = b;
  a.dispose();
  b.dispose();
  assertStrictEquals(observer.target, undefined);
  observer.target = c;
  observer.dispose();
  c.dispose();
  assertEquals(heard, ["b"]);
});

Deno.test("proposed names fill gaps and look at every depth", () => {
  const scene = new Scene().add(new SceneNode().add(new Light({ name: "Light1" })));
  new Component({ name: "Light3", owner: scene });
  assertEquals(proposeComponentName(Light, scene), "Light2");
  scene.addComponent(new Component({ name: "Light2" }));
  assertEquals(proposeComponentName(Light, scene), "Light4");
  assertEquals(proposeComponentName(Label), "Label1");
  assertEquals(proposeComponentName("Level1", scene), "Level1_1");
});

Deno.test("ensureComponent makes a component once", () => {
  const owner = new Component(), label = owner.ensureComponent("Title", Label);
  assertStrictEquals(owner.ensureComponent("Title", Label), label);
  assertStrictEquals(label.owner, owner);
  assertThrows(() => owner.ensureComponent("Title", Light), TypeError, "not a Light");
});

Deno.test("properties are inherited, and a subclass can move one to another section", () => {
  const names = (section: "basic" | "layout" | "other") =>
    declaredProperties(new Label(), { section }).map(({ name }) => name);
  assertEquals(names("basic"), ["name", "active", "collidable", "caption"]);
  assertEquals(names("layout"), ["matrix", "caption"]);
  assertEquals(names("other"), ["visible", "lines", "translateCaption", "tooltip"]);
});

Deno.test("translation reaches all that is saved, but not what is empty or opted out", () => {
  const label = (caption: string, more = {}) => Object.assign(new Label(), { caption }, more);
  const root = label("root", { lines: ["one", "", "two"] });
  root.tooltip = label("tip", { owner: root });
  root.addComponent(label("held"));
  const fixed = label("fixed", { translateCaption: false }).add(label("below"));
  root.add(label(""), fixed, label("passing", { transient: true }));
  const asked: string[] = [];
  translateProperties(root, (text, { property }) => {
    asked.push(`${property} ${text}`);
    return text === "two" ? undefined : text.toUpperCase();
  });
  assertEquals(asked, [
    "caption root",
    "lines one",
    "lines two",
    "caption held",
    "caption below",
    "caption tip",
  ]);
  assertEquals([root.caption, root.lines, fixed.caption], ["ROOT", ["ONE", "", "two"], "fixed"]);
});
