import { join } from 'node:path';
import ts from 'typescript-classic';
import { walk } from '../api/surface.ts';

/** Which members can be on one object, and so need different names. */
export interface Shapes {
  /** For each member, those that some type has beside it. */
  neighbours: Map<string, Set<string>>;
  /** Members that may be put on an object, or looked for on one, that has more than its type shows. */
  loose: Set<string>;
  /** The platform's own members that the code uses. */
  ofThePlatform: Set<string>;
}

function membersOf(checker: ts.TypeChecker, type: ts.Type): ts.Symbol[] {
  const apparent = checker.getApparentType(type);
  if (apparent.isUnion()) return apparent.types.flatMap((each) => membersOf(checker, each));
  return checker.getPropertiesOfType(apparent);
}

/** The names of a type's members, and of those of the items that it holds, as an array or a map does. */
function namesWithin(checker: ts.TypeChecker, type: ts.Type): string[] {
  const parts = type.isUnion() ? type.types : [type];
  const items = parts.flatMap((part) => ('target' in part ? checker.getTypeArguments(part as ts.TypeReference) : []));
  return [type, ...items].flatMap((each) => membersOf(checker, each)).map(({ name }) => name);
}

function isPlainLiteral(node: ts.Node): boolean {
  return ts.isObjectLiteralExpression(node) && !node.properties.some(ts.isSpreadAssignment);
}

/** The members that `node` makes loose: by a spread, a cast, a guard, a copy, an index signature or an `any`. */
function loosenedBy(checker: ts.TypeChecker, node: ts.Node): string[] {
  const typeOf = (each: ts.Node): ts.Type => checker.getTypeAtLocation(each);
  const namesOf = (each: ts.Node): string[] => membersOf(checker, typeOf(each)).map(({ name }) => name);
  const isAny = (each: ts.Node): boolean => (typeOf(each).flags & ts.TypeFlags.Any) !== 0;

  if (ts.isObjectLiteralExpression(node)) return isPlainLiteral(node) ? [] : namesOf(node);
  if (ts.isPropertyAccessExpression(node) && !namesOf(node.expression).includes(node.name.text))
    return [node.name.text];
  if (ts.isBindingElement(node) && isAny(node.parent)) return [(node.propertyName ?? node.name).getText()];
  if (ts.isTypePredicateNode(node) && node.type) return namesWithin(checker, typeOf(node.type));
  if (ts.isAssertionExpression(node)) {
    const from = checker.getNonNullableType(typeOf(node.expression));
    const isSafe = !isAny(node.expression) && checker.isTypeAssignableTo(from, typeOf(node));
    return isSafe ? [] : namesWithin(checker, typeOf(node));
  }
  if (ts.isCallExpression(node) && /^Object\.(assign|defineProperties)$/.test(node.expression.getText())) {
    const [target, ...sources] = node.arguments;
    // A literal brings only what it shows.
    if (!sources.every(isPlainLiteral)) return node.arguments.flatMap(namesOf);
    return sources.flatMap(namesOf).filter((name) => !namesOf(target).includes(name));
  }
  const expected = ts.isExpression(node) && isAny(node) && checker.getContextualType(node);
  return expected ? namesWithin(checker, expected) : [];
}

/** The platform's members that `node` names, or that stand in for ours when it is passed on, or ours for them. */
function platformMembersUsedBy(program: ts.Program, node: ts.Node): string[] {
  const checker = program.getTypeChecker();
  const isPlatforms = ({ declarations = [] }: ts.Symbol): boolean =>
    declarations.some((declaration) => program.isSourceFileDefaultLibrary(declaration.getSourceFile()));
  const membersAt = (each: ts.Node): ts.Symbol[] => membersOf(checker, checker.getTypeAtLocation(each));
  const named = (holder: ts.Node, key: ts.Node): ts.Symbol[] =>
    membersAt(holder).filter((member) => member.name === key.getText() && isPlatforms(member));

  const expectedType = ts.isExpression(node) && checker.getContextualType(node);
  const expected = expectedType ? membersOf(checker, expectedType) : [];
  const used = (expectedType ? membersAt(node) : []).filter((member) =>
    expected.some((other) => other.name === member.name && isPlatforms(other) !== isPlatforms(member)),
  );
  if (ts.isPropertyAccessExpression(node)) used.push(...named(node.expression, node.name));
  if (ts.isBindingElement(node)) used.push(...named(node.parent, node.propertyName ?? node.name));
  return used.map(({ name }) => name);
}

/** Reads the type of everything in the source files at `paths`, from the top of the repo at `root`. */
export function surveyShapes(root: string, paths: readonly string[]): Shapes {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.base.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent({ ...config, files: [] }, ts.sys, root);
  const fileNames = paths.map((path) => join(root, path));
  const program = ts.createProgram(fileNames, options);
  const checker = program.getTypeChecker();
  const types = new Set<ts.Type>();
  const loose = new Set<string>();
  const ofThePlatform = new Set<string>();
  for (const fileName of fileNames) {
    walk(program.getSourceFile(fileName) as ts.SourceFile, (node) => {
      if (ts.isClassLike(node)) {
        const { symbol } = checker.getTypeAtLocation(node);
        types.add(checker.getDeclaredTypeOfSymbol(symbol)).add(checker.getTypeOfSymbol(symbol));
      } else if (ts.isExpression(node) || ts.isObjectBindingPattern(node)) types.add(checker.getTypeAtLocation(node));
      for (const name of platformMembersUsedBy(program, node)) ofThePlatform.add(name);
      for (const name of loosenedBy(checker, node)) loose.add(name);
    });
  }

  const neighbours = new Map<string, Set<string>>();
  for (const type of types) {
    const members = membersOf(checker, type);
    for (const { name, flags } of members) {
      if (flags & ts.SymbolFlags.Optional) loose.add(name);
      const beside = neighbours.get(name) ?? new Set();
      for (const other of members) beside.add(other.name);
      neighbours.set(name, beside);
    }
  }
  return { neighbours, loose, ofThePlatform };
}
