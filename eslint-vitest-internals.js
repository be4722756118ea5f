// A lint rule that keeps Vitest's private API, and the differences between its versions, in
// src/vitest-adapter/. The next Vitest then needs a look at that one folder.

/** Names that no type of Vitest's declares, or that its types declare and its docs do not. */
const PRIVATE_NAMES =
  /^__vite|^_is[A-Z]|^(?:setupDuration|snapshotOptions|snapshotState|idMap|filesMap|errorsSet)$/;

/** Documented objects, of which we would only use undocumented parts. */
const PRIVATE_MEMBERS = { Vitest: ["state", "snapshot", "version", "reporters"] };

const isFromVitest = (symbol) =>
  symbol?.declarations?.some((declaration) =>
    /\/node_modules\/@?vitest\//.test(declaration.getSourceFile().fileName),
  );

export const vitestInternals = {
  meta: {
    messages: { private: "{{what}} is private to Vitest. Put its use in src/vitest-adapter/." },
  },
  create(context) {
    const { getTypeAtLocation } = context.sourceCode.parserServices;
    const report = (node, what) => context.report({ node, messageId: "private", data: { what } });
    /** The name of an expression's type, if Vitest declares it. A task's `meta` is ours to fill. */
    function vitestTypeOf(node) {
      const symbol = getTypeAtLocation(node).getNonNullableType().getSymbol();
      return isFromVitest(symbol) && symbol.name !== "TaskMeta" ? symbol.name : undefined;
    }
    function checkMember(node, owner, name) {
      if (!Object.values(PRIVATE_MEMBERS).flat().includes(name)) return;
      if (PRIVATE_MEMBERS[vitestTypeOf(owner)]?.includes(name)) report(node, name);
    }
    return {
      // Vitest leaves its private members out of its types, so reaching one takes a cast.
      TSAsExpression(node) {
        const type = vitestTypeOf(node.expression);
        if (type) report(node, `What this cast of ${type} reaches`);
      },
      "Identifier, Literal"(node) {
        const name = node.name ?? node.value;
        if (typeof name === "string" && PRIVATE_NAMES.test(name)) report(node, name);
      },
      MemberExpression: (node) => checkMember(node, node.object, node.property.name),
      "ObjectPattern > Property": (node) => checkMember(node, node.parent, node.key.name),
    };
  },
};
