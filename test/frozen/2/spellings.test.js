// @vitest-environment jsdom
import { Socket } from "node:net";
import { test, vi } from "vitest";
import { byView, expect, expectFile, numbered, raw, scrub } from "vitest-autogold";

class HttpError extends Error {
  status = 410;
}

class Tags {
  size = 1;
  *[Symbol.iterator]() {
    yield [1, "a"];
  }
}

const button = document.createElement("button");
button.textContent = "Close ";
button.setAttribute("aria-label", "Close the dialog and discard the draft");
button.className = "button button-quiet";

const VALUES = {
  text: ["if (a) {\n\tb(`${c}`);\n}\n", "  all\n  indented", "\n\nblank\r\nlines \n"],
  markup: button,
  errors: [new HttpError("Gone", { cause: 1 }), Object.assign(new Error("x"), { code: "E1" })],
  root: [`${import.meta.dirname}/a.ts`],
  views: [new Tags(), { toJSON: () => "face" }],
  state: new Intl.Locale("fr"),
  handle: new Socket(),
  ids: { cus_b: "cus_a", "at 12ms": "cus_b" },
};
const RULES = [byView(), numbered(/cus_\w/), scrub(/\d+ms/, "<time>")];

test("inline", () => {
  expect({
    text: [
      expect.text`
        if (a) {
        	b(\`\${c}\`);
        }

      `,
      expect.text`
        \x20 all
          indented
      `,
      expect.text`


        blank\r
        lines\x20

      `,
    ],
    markup: expect.markup`
      <button
        aria-label="Close the dialog and discard the draft"
        class="button button-quiet"
      >
        "Close "
      </button>
    `,
    errors: [
      expect.error("HttpError", "Gone", {
        name: "Error",
        cause: 1,
        status: 410,
      }),
      expect.error("Error", "x", { code: "E1" }),
    ],
    root: [`${expect.root}/a.ts`],
    views: [expect.view("Tags", [[1, "a"]]), expect.view("face")],
    state: expect.opaque("Intl.Locale", { locale: "fr" }),
    handle: expect.opaque("Socket"),
    ids: { "<id 1>": "<id 2>", "at <time>": "<id 1>" },
  }).equal(VALUES, RULES);
});

test("a migrated mock", () => {
  const mock = vi.fn(() => 1).mockName("load");
  mock();
  const fields = { mockName: "load", calls: [[]], results: [{ type: "return", value: 1 }] };
  expect(expect.fn("Mock", fields)).equal(mock);
});

test("goldens", () => {
  expectFile(VALUES, RULES);
  expectFile(raw("<p>\n"), { file: "./out/page.html" });
});
