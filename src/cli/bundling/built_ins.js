// Stand-ins for the built-ins that Node 20 or a supported browser lacks. The bundler puts each one wherever the source
// uses the name that it is exported as, so no global is changed. A method of an instance cannot be replaced in this way.

export {
  asyncDispose as "Symbol.asyncDispose",
  dispose as "Symbol.dispose",
  fromAsync as "Array.fromAsync",
  groupIntoMap as "Map.groupBy",
  groupIntoObject as "Object.groupBy",
  parseUrl as "URL.parse",
  promiseTry as "Promise.try",
  withResolvers as "Promise.withResolvers",
};

// Where a symbol is missing, compilers turn `using` into a call of the method that has the registered one.
const asyncDispose = /* @__PURE__ */ wellKnownSymbol("asyncDispose");
const dispose = /* @__PURE__ */ wellKnownSymbol("dispose");

function wellKnownSymbol(name) {
  return Symbol[name] ?? Symbol.for(`Symbol.${name}`);
}

async function fromAsync(items, change = (item) => item) {
  const all = [];
  const iterable = Symbol.asyncIterator in Object(items) || Symbol.iterator in Object(items);
  for await (const item of iterable ? items : Array.from(items)) all.push(await change(item, all.length));
  return all;
}

function groupIntoMap(items, keyOf) {
  const groups = new Map();
  let index = 0;
  for (const item of items) {
    const key = keyOf(item, index++);
    if (groups.has(key)) groups.get(key).push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

function groupIntoObject(items, keyOf) {
  const groups = Object.create(null);
  let index = 0;
  for (const item of items) (groups[keyOf(item, index++)] ??= []).push(item);
  return groups;
}

function parseUrl(text, base) {
  try {
    return new URL(text, base);
  } catch {
    return null;
  }
}

function promiseTry(action, ...args) {
  return new Promise((resolve) => resolve(action(...args)));
}

function withResolvers() {
  let resolve, reject;
  const promise = new Promise((...settle) => [resolve, reject] = settle);
  return { promise, resolve, reject };
}
