import fc from "fast-check";
import { expect, test } from "vitest";
import { formPartsOf } from "../../src/worker/contents/multipart.js";
import { runs } from "../seeded.js";

const name = fc.string({
  unit: fc.constantFrom("a", "é", "😀", '"', ";", " ", "filename=", "\r\n"),
  minLength: 1,
});
const content = fc.oneof(fc.uint8Array(), fc.constant(new TextEncoder().encode("\r\n\r\n--\r\n")));

test("a form that Node has encoded comes back with every name and byte", async () => {
  const file = fc.record({ name, fileName: name, type: fc.constant("image/png"), bytes: content });
  const property = fc.asyncProperty(fc.array(file, { minLength: 1 }), async (files) => {
    const form = new FormData();
    for (const { name, fileName, type, bytes } of files)
      form.append(name, new Blob([bytes], { type }), fileName);
    const response = new Response(form);
    const body = new Uint8Array(await response.arrayBuffer());
    expect(formPartsOf(body, response.headers.get("content-type"))).toEqual(files);
  });
  await fc.assert(property, runs(50));
});

test("a body that is cut short, or has a part with no name, is no form", () => {
  const parse = (text) =>
    formPartsOf(new TextEncoder().encode(text), 'multipart/form-data; boundary="x"');
  const part = '--x\r\ncontent-disposition: form-data; name="a"\r\n\r\n1\r\n';
  expect(parse(`${part}--x--`)).toMatchObject([{ name: "a", bytes: Uint8Array.of(0x31) }]);
  expect(parse("--x--\r\n")).toEqual([]);
  for (const text of ["", part, `${part}--x--more`, "--x\r\n\r\n1\r\n--x--"])
    expect(parse(text), text).toBeUndefined();
});
