import { posix } from 'node:path';
import { expandVariables } from '../commands';
import type { Project } from '../project';
import { folderOutput, type Output, type Stack } from './stack';

/** What the Makefile builds, else a program named for the module or its folder. */
function goOutputs(project: Project, manifest: string): Output[] {
  const programs = project.own.filter((file) => file.endsWith('.go') && /^package main\b/m.test(project.text(file)));
  const makefile = expandVariables(project.text(posix.join(manifest, '../Makefile')));
  const built = /\bgo build\b.* -o[= ]+(?:\.\/)?(\w[\w./-]*)(?:\s|$)/.exec(makefile)?.[1];
  if (built)
    return [
      built.includes('/') ? folderOutput(posix.dirname(`${built}x`), built) : { pattern: built, samples: [built] },
    ];
  const module = /^module\s+(\S+)/m.exec(project.text(manifest))?.[1]?.replace(/\/v\d+$/, '') ?? 'main';
  const names = [module, ...programs.map(posix.dirname)]
    .map((path) => posix.basename(path))
    .filter((name) => name !== '.');
  return [folderOutput('bin', ...names, 'sample.exe', 'sample.test', 'dist/sample', 'build/sample')];
}

export const go: Stack = {
  id: 'go',
  name: 'Go',
  manifest: /(^|\/)go\.mod$/,
  extensions: ['go'],
  testFile: /_test\.go$/,
  testCase: /^func (Test(?!Main\b)|Fuzz)\w*\(/m,
  testCommand: /\bgo test\b|\b(gotestsum|ginkgo)\b/,
  frameworks: { 'go test': /^module\s|"testing"/m },
  outputs: goOutputs,
  tools: () => ({
    install: 'go mod download',
    test: 'go test ./...',
    lint: 'go vet ./...',
    framework: 'the standard testing package',
    layout: '<name>_test.go beside each source file',
    image: 'golang to build, and a distroless image to run',
    setupAction: 'actions/setup-go',
  }),
};

export const rust: Stack = {
  id: 'rust',
  name: 'Rust',
  manifest: /(^|\/)Cargo\.toml$/,
  extensions: ['rs'],
  testFile: /(^|\/)tests(\/|\.rs$)/,
  inlineTests: true,
  testCase: /#\[(\w+::)?(rs)?test\b/,
  testCommand: /\b(cargo|cross)( \+\S+)? (test|nextest run|tarpaulin|llvm-cov)\b/,
  frameworks: { 'cargo test': /^\[(package|workspace)\]|#\[test\]/m },
  outputs(project, manifest) {
    const settings = project.text(posix.join(manifest, '../.cargo/config.toml'));
    return [folderOutput(/^target-dir *= *"(\.?\w[\w./-]*)"/m.exec(settings)?.[1] ?? 'target')];
  },
  tools: () => ({
    install: 'cargo fetch --locked',
    test: 'cargo test',
    lint: 'cargo clippy -- -D warnings',
    framework: 'the built-in test harness',
    layout: 'a #[cfg(test)] module in each source file, and tests/<name>.rs for the public API',
    image: 'rust to build, and debian (slim) to run',
    setupAction: 'dtolnay/rust-toolchain',
  }),
};

export const cpp: Stack = {
  id: 'cpp',
  name: 'C++',
  manifest: /(^|\/)(CMakeLists\.txt|meson\.build|conanfile\.txt|vcpkg\.json|[^/]+\.vcxproj)$/,
  extensions: ['cpp', 'cc', 'cxx', 'c'],
  testFile: /(^|\/)(tests?|unittests?)\/|(^|\/)test_[^/]*$|(_(unit)?tests?|Tests?|\.test)\.\w+$/,
  testCase: /\b(TEST(_F|_P|_CASE\w*)?|TYPED_TEST|SCENARIO|BOOST_\w+_TEST_CASE|assert)\s*\(/,
  testCommand:
    /\bctest\b|\b(meson|bazel|bazelisk|ninja)\b.* test\b|--target (test|check)\b|^\.?\/?[\w./-]*\/\w*tests?(\s|$)/,
  frameworks: {
    GoogleTest: /\b(gtest|googletest)/i,
    Catch2: /\bcatch(2|\.hpp)/i,
    doctest: /\bdoctest\b/,
    'Boost.Test': /boost\/test|unit_test_framework/,
    CTest: /\b(add_test|enable_testing)\s*\(|include\s*\(CTest/i,
    'Meson test': /^\s*test\s*\('/m,
  },
  outputs: () => [
    folderOutput('build', 'sample.o', 'out/sample', 'builddir/sample', 'cmake-build-debug/sample', 'x64/a'),
  ],
  tools(_, manifest) {
    const isMeson = manifest.endsWith('meson.build');
    return {
      install: isMeson ? 'meson setup build' : 'cmake -B build && cmake --build build',
      test: isMeson ? 'meson test -C build' : 'ctest --test-dir build --output-on-failure',
      lint: 'clang-format --dry-run --Werror',
      framework: 'GoogleTest or Catch2, registered with the build system',
      layout: 'tests/<name>_test.cpp',
      image: 'gcc to build, and debian (slim) to run',
      setupAction: "the runner's own compiler",
    };
  },
};

export const swift: Stack = {
  id: 'swift',
  name: 'Swift',
  manifest: /(^|\/)Package\.swift$|\.xcodeproj\/project\.pbxproj$/,
  extensions: ['swift'],
  testFile: /Tests?(\/|\.swift$)/,
  testCase: /\bfunc test\w*\(|@Test\b/,
  testCommand: /\bswift test\b|\bxcodebuild\b.*\stest\b|\bfastlane (scan|tests?)\b/,
  frameworks: { XCTest: /\bimport XCTest\b/, 'Swift Testing': /\bimport Testing\b/, SwiftPM: /\.testTarget\(/ },
  outputs: (_, manifest) => [
    manifest.endsWith('Package.swift')
      ? folderOutput('.build')
      : folderOutput('xcuserdata', 'DerivedData/a', 'build/a'),
  ],
  tools(_, manifest) {
    const isXcode = manifest.endsWith('.pbxproj');
    return {
      install: isXcode ? 'xcodebuild -resolvePackageDependencies' : 'swift package resolve',
      test: isXcode ? 'xcodebuild test -scheme <scheme>' : 'swift test',
      lint: 'swift format lint --recursive .',
      framework: 'Swift Testing or XCTest, in a test target',
      layout: 'Tests/<Target>Tests/<Name>Tests.swift',
      image: 'swift to build, and swift (slim) to run',
      setupAction: 'swift-actions/setup-swift',
    };
  },
};
