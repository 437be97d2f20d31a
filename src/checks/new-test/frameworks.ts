// The frameworks of each language, less those of JavaScript and the JVM.

import { nameOf } from '../../support/paths';
import { folderOf } from '../code/kinds';
import { GROOVY_FRAMEWORKS, JAVA_FRAMEWORKS, KOTLIN_FRAMEWORKS, SCALA_FRAMEWORKS } from './jvm';
import { type Framework, lines, type TestContext, TITLE, type Words } from './template';

const [SNAKE, PASCAL] = ['does_what_its_callers_rely_on', 'DoesWhatItsCallersRelyOn'];

/** For a framework that one word gives away, in a test as in a manifest. */
function known(name: string, mark: RegExp | undefined, write: Framework['write']): Framework {
  return { name, inTests: mark, inManifests: mark, write };
}

const testCase =
  (head: string, base: string): Framework['write'] =>
  ({ pascal, todo }) =>
    lines(head, '\n', `class Test${pascal}(${base}):`, `    def test_${SNAKE}(self):`, `        self.fail("${todo}")`);

const PYTHON: Framework[] = [
  {
    name: 'pytest',
    inTests: /^(?:import pytest|from pytest|(?:async )?def test_)/m,
    inManifests: /pytest|^\S*conftest\.py\n/,
    write: ({ snake, todo }) => lines('import pytest\n\n', `def test_${snake}():`, `    pytest.fail("${todo}")`),
  },
  {
    name: 'django',
    inTests: /\bdjango\.test\b/,
    inManifests: /^\S*manage\.py\n/,
    write: testCase('from django.test import SimpleTestCase', 'SimpleTestCase'),
  },
  { name: 'unittest', inTests: /\bTestCase\)/, write: testCase('import unittest', 'unittest.TestCase') },
];

/** A second function of one name, or a second package, would stop the whole folder from compiling. */
function goTest({ pascal, todo }: Words, { source, sourceText, siblingText, test, neighbours }: TestContext): string {
  const folder = folderOf(test);
  const beside = neighbours.filter(({ path }) => folderOf(path) === folder).map(({ text }) => text);
  const texts = [...beside, ...(folderOf(source) === folder ? [sourceText, siblingText] : [])];
  const declared = texts.map((text) => /^package (\w+)/m.exec(text)?.[1]).find(Boolean);
  const name = beside.some((text) => text.includes(`func Test${pascal}(`)) ? pascal + PASCAL : pascal;
  const head = `package ${declared ?? goPackage(folder)}\n\nimport "testing"\n`;
  return lines(head, `func Test${name}(t *testing.T) {`, `\tt.Fatal("${todo}")`, '}');
}

/** A package's name cannot start with a digit, or be a keyword. */
function goPackage(folder: string): string {
  const name = nameOf(folder).replace(/\W/g, '') || 'main';
  return /^\d|^(?:const|default|func|go|import|interface|map|package|range|select|struct|switch|type|var)$/.test(name)
    ? `pkg${name}`
    : name;
}

const CSHARP = [
  ['nunit', 'NUnit.Framework', '', 'Test'],
  ['mstest', 'Microsoft.VisualStudio.TestTools.UnitTesting', '[TestClass]\n', 'TestMethod'],
  ['xunit', 'Xunit', '', 'Fact'],
].map(([name = '', namespace, onClass, onMethod]) => ({
  name,
  inTests: new RegExp(`\\[${onMethod}\\]`),
  inManifests: new RegExp(name, 'i'),
  write: ({ className, todo }: Words) =>
    lines(
      `using ${namespace};\n`,
      `${onClass}public class ${className}\n{`,
      `    [${onMethod}]\n    public void ${PASCAL}()\n    {`,
      `        throw new System.NotImplementedException("${todo}");\n    }\n}`,
    ),
}));

const catchLike =
  (header: string): Framework['write'] =>
  ({ subject, todo }) =>
    lines(`#include <${header}>\n`, `TEST_CASE("${subject} ${TITLE}") {\n  FAIL("${todo}");\n}`);

const PLAIN_C = known('plain', undefined, ({ todo }) =>
  lines('#include <stdio.h>\n', `int main(void) {\n  fputs("${todo}\\n", stderr);\n  return 1;\n}`),
);

const CPP = [
  known('gtest', /gtest|googletest/i, ({ pascal, todo }) =>
    lines('#include <gtest/gtest.h>\n', `TEST(${pascal}, ${PASCAL}) {\n  FAIL() << "${todo}";\n}`),
  ),
  known('doctest', /doctest/, catchLike('doctest/doctest.h')),
  known('catch2', /catch2/i, catchLike('catch2/catch_test_macros.hpp')),
  PLAIN_C,
];

const RSPEC = known('rspec', undefined, ({ subject, todo }) =>
  lines(`RSpec.describe '${subject}' do`, `  it '${TITLE}' do\n    raise '${todo}'\n  end`, 'end'),
);
const MINITEST = known('minitest', undefined, ({ className, todo }) =>
  lines(
    "require 'minitest/autorun'\n",
    `class ${className} < Minitest::Test`,
    `  def test_${SNAKE}\n    flunk '${todo}'\n  end`,
    'end',
  ),
);

const PHP = [
  known('pest', /pestphp\/pest|^(?:it|test)\(/m, ({ subject, todo }) =>
    lines('<?php\n', `test('${subject} ${TITLE}', function () {\n    $this->fail('${todo}');\n});`),
  ),
  known('phpunit', /phpunit/i, ({ className, todo }) =>
    lines(
      '<?php\n\nuse PHPUnit\\Framework\\TestCase;\n',
      `final class ${className} extends TestCase\n{`,
      `    public function test${PASCAL}(): void\n    {\n        $this->fail('${todo}');\n    }\n}`,
    ),
  ),
];

const SWIFT = [
  known('swift-testing', /^import Testing\b/m, ({ className, todo }) =>
    lines(
      'import Testing\n',
      `struct ${className} {`,
      `    @Test func ${SNAKE}() {\n        Issue.record("${todo}")\n    }`,
      '}',
    ),
  ),
  known('xctest', /XCTest/, ({ className, todo }) =>
    lines(
      'import XCTest\n',
      `final class ${className}: XCTestCase {`,
      `    func test${PASCAL}() {\n        XCTFail("${todo}")\n    }`,
      '}',
    ),
  ),
];

const DART = ['flutter_test', 'test'].map((name) =>
  known(name, new RegExp(`package:${name}/|^ +${name}:`, 'm'), ({ subject, todo }) =>
    lines(
      `import 'package:${name}/${name}.dart';\n`,
      `void main() {\n  test('${subject} ${TITLE}', () {\n    fail('${todo}');\n  });\n}`,
    ),
  ),
);

const OF_LANGUAGE: Record<string, Framework[]> = {
  python: PYTHON,
  go: [known('testing', undefined, goTest)],
  rust: [known('cargo', undefined, ({ todo }) => lines('#[test]', `fn ${SNAKE}() {\n    todo!("${todo}");\n}`))],
  java: JAVA_FRAMEWORKS,
  kotlin: KOTLIN_FRAMEWORKS,
  groovy: GROOVY_FRAMEWORKS,
  scala: SCALA_FRAMEWORKS,
  csharp: CSHARP,
  c: [PLAIN_C],
  cpp: CPP,
  php: PHP,
  swift: SWIFT,
  dart: DART,
  elixir: [
    known('exunit', undefined, ({ className, todo }) =>
      lines(
        `defmodule ${className} do\n  use ExUnit.Case\n`,
        `  test "${TITLE}" do\n    flunk("${todo}")\n  end`,
        'end',
      ),
    ),
  ],
  julia: [
    known('Test', undefined, ({ subject, todo }) =>
      lines('using Test\n', `@testset "${subject}" begin\n    error("${todo}")\nend`),
    ),
  ],
};

export function frameworksOf(language: string, test: string): Framework[] {
  if (language === 'ruby') return [test.endsWith('_spec.rb') ? RSPEC : MINITEST];
  return OF_LANGUAGE[language] ?? [];
}
