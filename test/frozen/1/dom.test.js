// @vitest-environment jsdom
import { test } from "vitest";
import { expect, expectFile, scrub } from "vitest-autogold";

test("markup", () => {
  const form = document.createElement("form");
  form.innerHTML =
    '<label for="field-17">Name </label><input id="field-17" class="a rather long list of classes" aria-label="and a long label too"><!-- note -->';
  form.querySelector("input").value = "Jane";
  expect([
    expect.markup(`<form>
  <label for="field-17">Name </label>
  <input aria-label="and a long label too" class="a rather long list of classes" id="field-17" .value="Jane" />
  <!-- note -->
</form>`),
    expect.markup('<label for="field-17">Name </label>'),
    expect.instance("NodeList", [
      expect.markup('<label for="field-17">Name </label>'),
      expect.markup('<input aria-label="and a long label too" class="a rather long list of classes" id="field-17" .value="Jane" />'),
      expect.markup("<!-- note -->"),
    ]),
  ]).equal([form, form.firstChild, form.childNodes]);
  expect(expect.markup(
    '<label for="field-17">Name </label>',
  )).equal(form.firstChild, scrub(/\d+/, "N"));
  expectFile(form);
});
