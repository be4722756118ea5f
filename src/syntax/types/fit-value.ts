// Walks an expected value and its declared type together, and spells each literal so that it fits: as an
// enum's member, or with a cast. Neither changes the value. What fits is the checker's to say.
import { quoted, type Quote } from "../../core/base/text.js";
import { LOOSE_TYPE_ARGUMENTS } from "../../core/format/mixed-map.js";
import type { Splice } from "../splice.js";
import { dottedName, ts } from "../typescript.js";
import {
  castTarget,
  chooseType,
  hasBrand,
  itemType,
  keyOf,
  membersOf,
  propertyType,
} from "./choose-type.js";
import { isCast, type TypedValue } from "./declared-types.js";
import { memberText } from "./named-values.js";
import type { NamesInScope } from "./names-in-scope.js";

/** The type that one part of a value must have. */
interface Slot {
  readonly type: ts.Type;
  /** How the file can name it, such as `Order["total"]`. */
  readonly name?: string;
  /**
   * The nearest part around it whose type has a name. It gets the cast that this one has no name
   * for. `null` where such a cast has been tried.
   */
  readonly outer?: { readonly node: ts.Node; readonly name: string } | null;
  /** A cast around it has made it fit already. */
  readonly isUnderCast?: boolean;
}

/** What the walk needs to know of the file. */
export interface FittedFile {
  readonly program: ts.Program;
  readonly scope: NamesInScope;
  readonly quote: Quote;
  /** Whether the node is in the text of an edit. Nothing else is changed. */
  isEdited(node: ts.Node): boolean;
  /** Whether that edit has kept this text of the old value. */
  isKept(node: ts.Node): boolean;
  /** Where the compiler has errors. The first walk knows of none. */
  readonly errorStarts: readonly number[];
}

const { ObjectLiteralExpression, ArrayLiteralExpression, NewExpression } = ts.SyntaxKind;
const HOLDERS = [ObjectLiteralExpression, ArrayLiteralExpression, NewExpression];

/** A type's text, if it is short and can take an index after it. */
function nameIn(node: ts.TypeNode | undefined): string | undefined {
  const isName =
    node &&
    (ts.isTypeReferenceNode(node) || ts.isIndexedAccessTypeNode(node) || ts.isTypeQueryNode(node));
  return isName && !node.getText().includes("\n") ? node.getText() : undefined;
}

/** The user has said that this line does not fit, and the compiler would object if it did. */
function expectsError(node: ts.Node): boolean {
  const file = node.getSourceFile();
  const { line } = file.getLineAndCharacterOfPosition(node.getStart());
  const starts = file.getLineStarts();
  return line > 0 && file.text.slice(starts[line - 1], starts[line]).includes("@ts-expect-error");
}

export class ValueFitter {
  readonly splices: Splice[] = [];
  private readonly file: FittedFile;
  private readonly checker: ts.TypeChecker;
  private readonly seen = new Set<ts.Node>();
  private readonly casts = new Set<ts.Node>();

  constructor(file: FittedFile) {
    this.file = file;
    this.checker = file.program.getTypeChecker();
  }

  fitValue({ value, type: written }: TypedValue): void {
    const { checker } = this;
    if (written)
      return this.fit(value, { type: checker.getTypeFromTypeNode(written), name: nameIn(written) });
    this.fit(value, { type: checker.getContextualType(value) ?? checker.getUnknownType() });
  }

  private fit(node: ts.Expression, slot: Slot): void {
    if (this.seen.has(node) || ts.isSatisfiesExpression(node)) return;
    this.seen.add(node);
    if (isCast(node)) return this.fitCast(node, slot);
    const isTransparent =
      ts.isParenthesizedExpression(node) ||
      (ts.isAsExpression(node) && ts.isConstTypeReference(node.type));
    if (isTransparent) return this.fit(node.expression, slot);
    if (ts.isObjectLiteralExpression(node)) return this.fitObject(node, slot);
    if (ts.isArrayLiteralExpression(node)) return this.fitArray(node, slot);
    if (ts.isCallExpression(node) && dottedName(node.expression)?.at(-1) === "anyOrder")
      return node.arguments.forEach((items) => this.fit(items, slot));
    if (ts.isNewExpression(node) && /^(?:Map|Set)$/.test(node.expression.getText()))
      return this.fitCollection(node, slot);
    this.fitLeaf(node, slot);
  }

  /** A cast stays while it compiles. If it does not, it goes, unless it is all that gives an object its type. */
  private fitCast(node: ts.AsExpression, slot: Slot): void {
    const { expression, parent } = node;
    const type = this.checker.getTypeFromTypeNode(node.type);
    const hasParts = HOLDERS.includes(expression.kind);
    const starts = [node.getStart(), (ts.isPropertyAssignment(parent) ? parent : node).getStart()];
    const isOwn = (at: number): boolean =>
      starts.includes(at) || (expression.end < at && at < node.end);
    if (!this.file.errorStarts.some(isOwn))
      return hasParts ? this.fit(expression, { type, isUnderCast: true }) : undefined;
    if (hasParts && (type !== slot.type || !this.file.isEdited(node)))
      return this.fit(expression, { type, outer: null });
    if (!this.file.isEdited(node)) return;
    this.splices.push({ start: expression.end, end: node.end, text: "" });
    const bare = { ...slot, outer: null, isUnderCast: false };
    if (hasParts) this.fit(expression, bare);
    else this.fitLeaf(expression, bare, node);
  }

  /** @param oldCast The cast that it had, which did not compile. */
  private fitLeaf(node: ts.Expression, slot: Slot, oldCast?: ts.AsExpression): void {
    const { checker, file } = this;
    if (!file.isEdited(node) || ts.isOmittedExpression(node) || ts.isSpreadElement(node)) return;
    const own = checker.getTypeAtLocation(node);
    const target = castTarget(checker, own, slot.type);
    if (!target || own.flags & ts.TypeFlags.EnumLiteral || expectsError(node)) return;
    const fits = slot.isUnderCast || checker.isTypeAssignableTo(own, slot.type);
    const isMember = own.isLiteral() && target.isLiteral() && own.value === target.value;
    const member = isMember ? this.enumMember(target, node) : undefined;
    // A number fits a numeric enum as it is. What the user wrote stays, if it fits.
    if (member && !(fits && file.isKept(node)))
      return void this.splices.push({ start: node.getStart(), end: node.end, text: member });
    if (fits) return;
    const base = checker.getBaseTypeOfLiteralType(target);
    const name = file.scope.typeName(base, node) ?? this.nameOf(slot, node);
    this.cast(oldCast ?? node, name === oldCast?.type.getText() ? undefined : name, slot.outer);
  }

  private enumMember(type: ts.Type, at: ts.Node): string | undefined {
    if (!(type.flags & ts.TypeFlags.EnumLiteral) || !type.isLiteral()) return undefined;
    const { checker, file } = this;
    const owner = ts.findAncestor(type.symbol.valueDeclaration, ts.isEnumDeclaration);
    const member = owner?.members.find((one) => checker.getConstantValue(one) === type.value);
    const name = owner && file.scope.enumName(checker.getTypeAtLocation(owner), at);
    return name && member && memberText(name, (member.name as ts.Identifier).text, file.quote);
  }

  private nameOf({ type, name }: Slot, at: ts.Node): string | undefined {
    const { exactOptionalPropertyTypes } = this.file.program.getCompilerOptions();
    const isOptional = membersOf(type).some(({ flags }) => flags & ts.TypeFlags.Undefined);
    const text = this.file.scope.typeName(type, at) ?? name;
    return text && exactOptionalPropertyTypes && isOptional ? `NonNullable<${text}>` : text;
  }

  /** Casts a node to a named type; failing that, a part around it; failing that, to `never`, which fits any. */
  private cast(node: ts.Node, name: string | undefined, outer: Slot["outer"]): void {
    if (!name && outer) return this.cast(outer.node, outer.name, undefined);
    if (this.casts.has(node) || !this.file.isEdited(node)) return;
    this.casts.add(node);
    this.splices.push({ start: node.end, end: node.end, text: ` as ${name ?? "never"}` });
  }

  /**
   * The slot of a part of `node`, whose own type is `chosen` from among those of its slot.
   *
   * @param index What goes between the brackets to name the part's type.
   */
  private within(
    node: ts.Node,
    [slot, chosen]: [Slot, ts.Type],
    index: string | undefined,
    partOf: (type: ts.Type) => ts.Type | undefined,
  ): Slot | undefined {
    const type = partOf(chosen);
    if (!type) return undefined;
    const whole = this.checker.getNonNullableType(slot.type);
    const path = whole === slot.type ? slot.name : slot.name && `NonNullable<${slot.name}>`;
    const owner =
      this.file.scope.typeName(chosen, node) ?? (partOf(whole) === type ? path : undefined);
    const name = this.file.isEdited(node) ? this.nameOf(slot, node) : undefined;
    const outer = name && slot.outer !== null ? { node, name } : slot.outer;
    return { ...slot, type, outer, name: owner && index && `${owner}[${index}]` };
  }

  private fitObject(node: ts.ObjectLiteralExpression, slot: Slot): void {
    const { checker, file } = this;
    const chosen = chooseType(checker, node, slot.type);
    if (!chosen) return;
    const keys = node.properties.map(keyOf);
    node.properties.forEach((property, i) => {
      const key = keys[i];
      if (key === undefined || !ts.isPropertyAssignment(property)) return;
      if (key === "__proto__" && !slot.isUnderCast && !isCast(property.initializer))
        return this.cast(property.initializer, undefined, undefined);
      const index = chosen.getProperty(key)
        ? quoted(key, file.quote)
        : chosen.getStringIndexType() && "string";
      const part = this.within(node, [slot, chosen], index, (type) =>
        propertyType(checker, type, key),
      );
      if (part) this.fit(property.initializer, part);
    });
    // No literal can have a brand, branded keys, or the `__proto__` that sets its prototype.
    const needsCast =
      (keys.includes("__proto__") && !chosen.getStringIndexType()) ||
      (keys.length > 0 && checker.getIndexInfosOfType(chosen)[0]?.keyType.isIntersection()) ||
      (!keys.includes(undefined) && hasBrand(chosen, keys));
    if (needsCast) this.castWhole(node, slot);
  }

  private castWhole(node: ts.Node, slot: Slot): void {
    if (slot.isUnderCast || expectsError(node)) return;
    // Then its own cast has just been tried.
    const hasFailed = isCast(node.parent);
    this.cast(node, hasFailed ? undefined : this.nameOf(slot, node), slot.outer);
  }

  private fitArray(node: ts.ArrayLiteralExpression, slot: Slot): void {
    const { checker } = this;
    const chosen = chooseType(checker, node, slot.type);
    if (!chosen) return;
    node.elements.forEach((element, i) => {
      // No index names the rest of a tuple.
      const rest = checker.isTupleType(chosen) ? undefined : "number";
      const index = chosen.getProperty(`${i}`) ? `${i}` : rest;
      const part = this.within(node, [slot, chosen], index, (type) => itemType(checker, type, i));
      if (part) this.fit(element, part);
    });
    if (hasBrand(chosen, ["length"])) this.castWhole(node, slot);
  }

  private fitCollection(node: ts.NewExpression, slot: Slot): void {
    const { expression, arguments: args } = node;
    const chosen = membersOf(slot.type).find(
      (type) => type.getSymbol()?.name.replace(/^Readonly/, "") === expression.getText(),
    );
    const items = args?.at(0);
    if (!chosen || !items || !ts.isArrayLiteralExpression(items)) return;
    // The printer gives these to a Map of mixed types, and only a cast narrows them again.
    const isLoose = node.getText().startsWith(`new Map${LOOSE_TYPE_ARGUMENTS}`);
    if (isLoose) this.castWhole(node, slot);
    const types = this.checker.getTypeArguments(chosen as ts.TypeReference);
    for (const item of items.elements) {
      const parts = types.length > 1 && ts.isArrayLiteralExpression(item) ? item.elements : [item];
      parts.forEach((part, i) => {
        const inner = this.within(node, [slot, chosen], undefined, () => types[i]);
        if (inner) this.fit(part, isLoose ? { ...inner, isUnderCast: true } : inner);
      });
    }
  }
}
