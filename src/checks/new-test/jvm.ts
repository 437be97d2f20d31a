import { folderOf } from '../code/kinds';
import { type Framework, lines, type TestContext, TITLE } from './template';

const METHOD = 'doesWhatItsCallersRelyOn';

/** As [name, the annotation, the class that has fail(), the mark in a build file]. */
const ANNOTATED = [
  ['testng', 'org.testng.annotations.Test', 'org.testng.Assert', /\btestng\b/i],
  ['junit5', 'org.junit.jupiter.api.Test', 'org.junit.jupiter.api.Assertions', /jupiter|useJUnitPlatform|starter-test/],
  ['junit4', 'org.junit.Test', 'org.junit.Assert', /junit:junit|<artifactId>junit</],
] as const;

const annotated = (write: (annotation: string, asserts: string) => Framework['write']): Framework[] => {
  const all = ANNOTATED.map(([name, annotation, asserts, inManifests]) => ({
    name,
    inTests: new RegExp(`import ${annotation}\\b`),
    inManifests,
    write: write(annotation, asserts),
  }));
  return [...all, ...all.filter(({ name }) => name === 'junit5')];
};

export const JAVA_FRAMEWORKS = annotated(
  (annotation, asserts) =>
    ({ className, todo }, context) =>
      lines(
        packageLine(context, ';'),
        `import static ${asserts}.fail;\n\nimport ${annotation};\n`,
        `public class ${className} {`,
        `    @Test\n    public void ${METHOD}() {\n        fail("${todo}");\n    }`,
        '}',
      ),
);

const kotlin =
  (annotation: string): Framework['write'] =>
  ({ className, todo }, context) =>
    lines(
      packageLine(context, ''),
      `import ${annotation}\n`,
      `class ${className} {`,
      `    @Test\n    fun ${METHOD}() {\n        TODO("${todo}")\n    }`,
      '}',
    );

export const KOTLIN_FRAMEWORKS: Framework[] = [
  {
    name: 'kotest',
    inTests: /io\.kotest\.core/,
    inManifests: /kotest-runner/,
    write: ({ className, todo }, context) =>
      lines(
        packageLine(context, ''),
        'import io.kotest.core.spec.style.FunSpec\n',
        `class ${className} : FunSpec({\n    test("${TITLE}") { TODO("${todo}") }\n})`,
      ),
  },
  {
    name: 'kotlin.test',
    inTests: /import kotlin\.test\.(?:Test|\*)/,
    inManifests: /kotlin\("test"\)|kotlin[.-]test/,
    write: kotlin('kotlin.test.Test'),
  },
  ...annotated(kotlin),
];

export const GROOVY_FRAMEWORKS: Framework[] = [
  {
    name: 'spock',
    inTests: /spock\.lang/,
    inManifests: /spock/,
    write: ({ className, todo }, context) =>
      lines(
        packageLine(context, ''),
        `class ${className} extends spock.lang.Specification {`,
        `    def "${TITLE}"() {\n        expect:\n        assert false: "${todo}"\n    }`,
        '}',
      ),
  },
  ...JAVA_FRAMEWORKS,
];

export const SCALA_FRAMEWORKS: Framework[] = [
  ['munit', 'munit.FunSuite'],
  ['scalatest', 'org.scalatest.funsuite.AnyFunSuite'],
].map(([name = '', suite]) => ({
  name,
  inTests: new RegExp(name),
  inManifests: new RegExp(name),
  write: ({ className, todo }, context) =>
    lines(
      packageLine(context, ''),
      `class ${className} extends ${suite} {`,
      `  test("${TITLE}") {\n    fail("${todo}")\n  }`,
      '}',
    ),
}));

/** By the test's folder where the layout is Maven's; else the source's own. */
function packageLine({ test, sourceText }: TestContext, end: string): string | undefined {
  const folder = /(?:^|\/)src\/\w+\/(?:java|kotlin|scala|groovy)\/(.+)/.exec(folderOf(test))?.[1];
  const name = folder?.replaceAll('/', '.') ?? /^package ([\w.]+)/m.exec(sourceText)?.[1];
  return name && `package ${name}${end}\n`;
}
