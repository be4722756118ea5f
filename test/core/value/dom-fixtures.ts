// DOM nodes for any document: jsdom's, happy-dom's or a browser's.

export function parserFor(document) {
  return (html: string) =>
    Object.assign(document.createElement("div"), { innerHTML: html }).firstChild;
}

/** No two of these may be equal. The last is the document. */
export function differentNodes(document) {
  const parse = parserFor(document);
  const changed = (html: string, change: object) => Object.assign(parse(html), change);
  const host = parse("<p></p>");
  host.attachShadow({ mode: "open" }).innerHTML = "a";
  const fragment = document.createDocumentFragment();
  fragment.append("a");
  return [
    ...[
      "a",
      "<!--a-->",
      "<p></p>",
      "<p>a</p>",
      "<p> a</p>",
      "<p>a\n</p>",
      "<p>&nbsp;a</p>",
      "<p hidden></p>",
    ].map(parse),
    ...[
      "<p><b></b></p>",
      "<p>&lt;b /&gt;</p>",
      "<p>a<b></b></p>",
      "<p>a <b></b></p>",
      '<p>"a "<b></b></p>',
    ].map(parse),
    ...["<input>", '<input value="a">', '<input type="checkbox">', "<textarea></textarea>"].map(
      parse,
    ),
    changed("<input>", { value: "a" }),
    changed('<input type="checkbox">', { checked: true }),
    changed('<input type="checkbox">', { indeterminate: true }),
    changed("<textarea></textarea>", { value: "a" }),
    host,
    fragment,
    document,
  ];
}

export function nodeFixtures(document) {
  const parse = parserFor(document);
  const styled = parse('<p class="a b" style="color: red"><b></b></p>');
  return [
    parse(
      `<form id="f" class='a "b"'>Hi <b>x &lt; y</b><br><!-- note --><template><i></i></template><select><option>a</option></select></form>`,
    ),
    parse('<form id="f"><input name="prefix"><input name="attributes"></form>'),
    parse('<svg viewBox="0 0 1 1"><linearGradient></linearGradient></svg>'),
    styled.querySelectorAll("b"),
    styled.classList,
    styled.style,
  ];
}
