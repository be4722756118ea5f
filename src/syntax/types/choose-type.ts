// Says which member of a declared type a literal is meant as. The compiler cannot tell, since the literal
// does not fit any of them until it has its casts.
import { ts } from "../typescript.js";

export const membersOf = (type: ts.Type): readonly ts.Type[] =>
  type.isUnion() ? type.types : [type];

export const keyOf = ({ name }: ts.ObjectLiteralElementLike): string | undefined =>
  name && !ts.isComputedPropertyName(name) ? name.text : undefined;

const isObjectType = (type: ts.Type): boolean =>
  type.isIntersection()
    ? type.types.every(isObjectType)
    : Boolean(type.flags & ts.TypeFlags.Object);

const requiredKeys = (type: ts.Type): string[] =>
  type.getProperties().flatMap(({ flags, name }) => (flags & ts.SymbolFlags.Optional ? [] : name));

/** Whether a type is an intersection with a part that needs properties, of which a literal has none. */
export function hasBrand(type: ts.Type, keys: readonly (string | undefined)[]): boolean {
  const isAbsent = (required: string[]): boolean =>
    required.length > 0 && !required.some((name) => keys.includes(name));
  return type.isIntersection() && type.types.map(requiredKeys).some(isAbsent);
}

export function propertyType(
  checker: ts.TypeChecker,
  type: ts.Type,
  key: string,
): ts.Type | undefined {
  const property = type.getProperty(key);
  return property ? checker.getTypeOfSymbol(property) : checker.getIndexInfosOfType(type)[0]?.type;
}

export function itemType(checker: ts.TypeChecker, type: ts.Type, at: number): ts.Type | undefined {
  if (type.getProperty(`${at}`)) return propertyType(checker, type, `${at}`);
  return checker.isTupleType(type)
    ? checker.getTypeArguments(type as ts.TypeReference).at(-1)
    : type.getNumberIndexType();
}

/** A member of an enum whose members are bits, if a number is made of those bits. */
function flagIn(wanted: ts.Type, value: number): ts.Type | undefined {
  const bits = membersOf(wanted)
    .filter((type) => type.isNumberLiteral())
    .filter(({ flags, value }) => flags & ts.TypeFlags.EnumLiteral && !(value & (value - 1)));
  const all = bits.reduce((sum, bit) => sum | bit.value, 0);
  // An enum that counts 0, 1, 2 has only bits too.
  return all >= 7 && (value & all) === value ? bits[0] : undefined;
}

/** The member of a type that has the values of `own`, though the compiler may take that only by a cast. */
export function castTarget(
  checker: ts.TypeChecker,
  own: ts.Type,
  wanted: ts.Type,
): ts.Type | undefined {
  const found = membersOf(wanted).find((member) => {
    // Such as a template with a placeholder in it, for a union of strings.
    if (own.flags & (ts.TypeFlags.String | ts.TypeFlags.Number))
      return checker.isTypeAssignableTo(member, own);
    if (member.isIntersection())
      return member.types.some((base) => checker.isTypeAssignableTo(own, base));
    const isEnum = member.flags & ts.TypeFlags.EnumLiteral;
    return isEnum && member.isLiteral() && own.isLiteral() && member.value === own.value;
  });
  return found ?? (own.isNumberLiteral() ? flagIn(wanted, own.value) : undefined);
}

type Holder = ts.ObjectLiteralExpression | ts.ArrayLiteralExpression;

/** The members of a type that are arrays, for an array, and the other objects for an object. */
const kinOf = (checker: ts.TypeChecker, node: Holder, wanted: ts.Type): ts.Type[] =>
  membersOf(wanted).filter(
    (type) =>
      isObjectType(type) &&
      (ts.isArrayLiteralExpression(node)
        ? type.getNumberIndexType()
        : !checker.isArrayLikeType(type)),
  );

/** How badly a literal suits a type: its parts that are wrong, missing or too many. */
function misfitsOf(checker: ts.TypeChecker, node: Holder, type: ts.Type): number {
  function ofPart(part: ts.Node, wanted: ts.Type | undefined): number {
    if (!wanted) return 1;
    // Going deeper in an object would take exponential time on a tree of unions.
    if (ts.isObjectLiteralExpression(part) || ts.isArrayLiteralExpression(part)) {
      const kin = kinOf(checker, part, wanted);
      const isItem = ts.isArrayLiteralExpression(node) && kin.length > 0;
      return isItem
        ? Math.min(...kin.map((one) => misfitsOf(checker, part, one)))
        : Number(kin.length === 0);
    }
    const own = checker.getTypeAtLocation(part);
    return checker.isTypeAssignableTo(own, wanted) || castTarget(checker, own, wanted) ? 0 : 1;
  }
  if (ts.isArrayLiteralExpression(node))
    return node.elements.reduce(
      (sum, item, i) => sum + ofPart(item, itemType(checker, type, i)),
      0,
    );
  const keys = node.properties.map(keyOf);
  return node.properties.reduce(
    (sum, property, i) =>
      ts.isPropertyAssignment(property)
        ? sum + ofPart(property.initializer, propertyType(checker, type, keys[i] ?? ""))
        : sum,
    requiredKeys(type).filter((name) => !keys.includes(name)).length,
  );
}

/** The member of a union that an object or an array suits best; `undefined` if none is of its kind. */
export function chooseType(
  checker: ts.TypeChecker,
  node: Holder,
  wanted: ts.Type,
): ts.Type | undefined {
  const kin = kinOf(checker, node, wanted);
  if (kin.length < 2) return kin.at(0);
  const misfits = kin.map((type) => misfitsOf(checker, node, type));
  return kin[misfits.indexOf(Math.min(...misfits))];
}
