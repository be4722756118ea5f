// Binary data: typed arrays, Buffer, ArrayBuffer and DataView.
import { isNative } from "../class-source.js";
import { MAX_NODES, TOO_LARGE } from "../limits.js";
import { Unreadable } from "../path.js";
import type { Content, Kind, KindFamily, Parts } from "../shape.js";
import { visible } from "../../base/text.js";
import { call, list, type Call } from "../tree.js";
import { listArgument, textArgument } from "./arguments.js";
import { construct } from "./collections.js";

function elements(items: ArrayLike<unknown>): Content {
  if (items.length > MAX_NODES) throw new Unreadable(TOO_LARGE);
  return { items };
}

function numbersArgument(value: unknown): number[] {
  const items = listArgument(value);
  if (items.every((item) => /^(?:number|bigint)$/.test(typeof item))) {
    return items as number[];
  }
  throw new TypeError("expected numbers");
}

const bytesCall = (callee: string, parts: Parts): Call => call(callee, list(parts.items, "bytes"));

const bufferOf = (parts: Parts): Call => ({
  ...bytesCall("new Uint8Array", parts),
  member: "buffer",
});

function typedArrayKind(name: string): Kind {
  const callee = `new ${name}`;
  type TypedArray = new (items: number[]) => unknown;
  return {
    name,
    coerces: true,
    isCollection: true,
    isIndexed: true,
    read: elements,
    memoryOf: (array: ArrayBufferView) => array.buffer,
    spell: (parts) =>
      name === "Uint8Array" && parts.items.length > 0
        ? bytesCall(callee, parts)
        : construct(callee, parts.items),
    builders: {
      [callee]: (items) =>
        new (Reflect.get(globalThis, name) as TypedArray)(numbersArgument(items)),
    },
  };
}

/** The text in a Buffer, if that is all it holds and a person could read it. */
function readableText(buffer: Buffer): string | undefined {
  const text = buffer.toString();
  const plain = text.replace(/[\t\r]/g, "");
  return text.includes("\ufffd") || visible(plain) !== plain ? undefined : text;
}

// It has no `memoryOf`, because Node cuts unrelated Buffers from one pool.
const bufferKind: Kind = {
  name: "Buffer",
  isHosted: true,
  coerces: true,
  isCollection: true,
  isIndexed: true,
  read(buffer: Buffer) {
    const atom = readableText(buffer);
    return atom ? { atom } : elements(buffer);
  },
  spell: (parts) =>
    parts.atom ? call("Buffer.from", parts.atom) : bytesCall("Buffer.from", parts),
  builders: {
    "Buffer.from": (content) =>
      Array.isArray(content)
        ? Buffer.from(numbersArgument(content))
        : Buffer.from(textArgument(content)),
  },
};

// A detached buffer has no length, and cannot be viewed.
const readBuffer = (buffer: ArrayBufferLike): Content =>
  elements(buffer.byteLength === 0 ? [] : new Uint8Array(buffer));

const arrayBufferKind: Kind = {
  name: "ArrayBuffer",
  coerces: true,
  read: readBuffer,
  spell: bufferOf,
  showsClass: (className) => className === "SharedArrayBuffer",
  memoryOf: (buffer: ArrayBufferLike) => buffer,
  whyNotRebuildable: (buffer, { className }) =>
    className === "SharedArrayBuffer" || Reflect.get(buffer, "resizable")
      ? "is a shared or resizable buffer"
      : undefined,
};

const dataViewKind: Kind = {
  name: "DataView",
  coerces: true,
  read: (view: DataView) => elements(new Uint8Array(view.buffer, view.byteOffset, view.byteLength)),
  memoryOf: (view: DataView) => view.buffer,
  spell: (parts) => call("new DataView", bufferOf(parts)),
  builders: { "new DataView": (buffer) => new DataView(buffer as ArrayBuffer) },
};

export const byteFamily = {
  kindOfPrototype: (prototype, name) =>
    name === "SharedArrayBuffer" && isNative(prototype.constructor) ? arrayBufferKind : undefined,
  kinds: [
    ...[
      "Int8Array",
      "Uint8Array",
      "Uint8ClampedArray",
      "Int16Array",
      "Uint16Array",
      "Int32Array",
      "Uint32Array",
      "Float16Array",
      "Float32Array",
      "Float64Array",
      "BigInt64Array",
      "BigUint64Array",
    ].map(typedArrayKind),
    bufferKind,
    arrayBufferKind,
    dataViewKind,
  ],
} satisfies KindFamily;
