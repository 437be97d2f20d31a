import { assessStep, findStep, subjectAt } from '../../src/ready/assess';
import { put, scratchFolder } from '../support/scratch';

export const workflow = (command, extra = '') =>
  `on: [push]\njobs:\n  test:\n    runs-on: ubuntu-latest\n    steps:\n      - run: ${JSON.stringify(command)}\n${extra}`;

export const CI = '.github/workflows/ci.yml';

/** A small project of each stack: its code, a real test, what it must ignore, and how CI tests it. */
export const PROJECTS = {
  node: {
    code: {
      'package.json': '{"scripts":{"build":"tsc","test":"vitest run"},"devDependencies":{"vitest":"4"}}',
      'src/cart.ts': 'export const total = 1;\n',
    },
    test: ['test/cart.test.ts', "it('adds', () => expect(total).toBe(1));\n"],
    ignored: 'node_modules/\ndist/\n',
    command: 'npm test',
  },
  python: {
    code: { 'pyproject.toml': '[dependency-groups]\ndev = ["pytest"]\n', 'shop/cart.py': 'TOTAL = 1\n' },
    test: ['tests/test_cart.py', 'def test_total():\n    assert TOTAL == 1\n'],
    ignored: '*.py[cod]\n',
    command: 'python -m pytest -q',
  },
  go: {
    code: { 'go.mod': 'module example.com/shop\n', 'cart.go': 'package shop\n' },
    test: ['cart_test.go', 'package shop\nimport "testing"\nfunc TestTotal(t *testing.T) { t.Fatal() }\n'],
    ignored: '/shop\n',
    command: 'go test ./...',
  },
  java: {
    code: {
      'pom.xml': '<artifactId>junit-jupiter</artifactId>',
      'src/main/java/com/example/Cart.java': 'class Cart {}',
    },
    test: ['src/test/java/com/example/CartTest.java', 'class CartTest { @Test void adds() { assertTrue(true); } }'],
    ignored: 'target\n',
    command: './mvnw -B verify',
  },
  rust: {
    code: { 'Cargo.toml': '[package]\nname = "shop"\n', 'src/lib.rs': 'mod cart;\n' },
    test: ['src/cart.rs', '#[cfg(test)]\nmod tests {\n  #[test]\n  fn adds() { assert!(true); }\n}\n'],
    ignored: '/target\n',
    command: 'cargo test --all',
  },
  dotnet: {
    code: {
      'Shop/Shop.csproj': '<Project/>',
      'Shop/Cart.cs': 'class Cart {}',
      'Shop.Tests/Shop.Tests.csproj': '"xunit"',
    },
    test: ['Shop.Tests/CartTests.cs', 'class CartTests { [Fact] void Adds() { Assert.True(true); } }'],
    ignored: '[Bb]in/\n[Oo]bj/\n',
    command: 'dotnet test',
  },
  cpp: {
    code: { 'CMakeLists.txt': 'find_package(GTest)\n', 'src/cart.cpp': 'int total;\n' },
    test: ['tests/cart_test.cpp', '#include <gtest/gtest.h>\nTEST(Cart, Adds) { EXPECT_EQ(1, 1); }\n'],
    ignored: 'build*/\n',
    command: 'cmake -B build && ctest --test-dir build',
  },
  swift: {
    code: { 'Package.swift': '.testTarget(name: "ShopTests")', 'Sources/Shop/Cart.swift': 'struct Cart {}' },
    test: ['Tests/ShopTests/CartTests.swift', 'import Testing\n@Test func adds() { #expect(true) }\n'],
    ignored: '.build\n',
    command: 'swift test',
  },
  julia: {
    code: { 'Project.toml': '[extras]\nTest = "8dfed614"\n', 'src/Shop.jl': 'module Shop end\n' },
    test: ['test/runtests.jl', 'using Test\n@test 1 == 1\n'],
    ignored: '*.jl.cov\n',
    command: "julia --project -e 'using Pkg; Pkg.test()'",
  },
};

export function folderWith(files) {
  const root = scratchFolder();
  put(root, files);
  return root;
}

export function inspect(step, root) {
  const result = assessStep(findStep(step), subjectAt(root));
  const lines = result.evidence.map(({ file, line, message }) => [file, line, ` ${message}`].filter(Boolean).join(':'));
  return { state: result.state, text: lines.join('\n') };
}
