import { posix } from 'node:path';
import { folderOutput, type Stack } from './stack';

const isGradle = (manifest: string) => manifest.includes('.gradle');

export const java: Stack = {
  id: 'java',
  name: 'Java',
  manifest: /(^|\/)(pom\.xml|(build|settings)\.gradle(\.kts)?)$/,
  extensions: ['java', 'kt'],
  testFile: /(^|\/)(tests?|\w+Test)\/|(Tests?|IT)\.\w+$/,
  testCase: /@([\w.]+\.)?(Parameterized|Repeated)?Test\b|\bvoid test\w+\(/,
  testCommand:
    /\bmvnw?\b(?!.*-D(skipTests|maven\.test\.skip)(?!=false)).*\s(test|verify|package|install|deploy)(\s|$)|\bgradlew?\b(?!.*(-x|--exclude-task) test\b).*[\s:](test\w*|check|build)(\s|$)/,
  frameworks: { JUnit: /junit|spring-boot-starter-test/i, TestNG: /testng/i, 'kotlin.test': /kotlin[.("-]+test/ },
  outputs: (_, manifest) =>
    isGradle(manifest) ? [folderOutput('build'), folderOutput('.gradle')] : [folderOutput('target')],
  tools(project, manifest) {
    const [plain, wrapper] = isGradle(manifest) ? ['gradle', 'gradlew'] : ['mvn', 'mvnw'];
    const tool = project.files.includes(posix.join(manifest, '..', wrapper)) ? `./${wrapper}` : plain;
    return {
      install: isGradle(manifest) ? `${tool} assemble` : `${tool} -B compile`,
      test: isGradle(manifest) ? `${tool} test` : `${tool} -B verify`,
      lint: 'Spotless or Checkstyle',
      framework: 'JUnit Jupiter',
      layout: 'src/test/java/<package>/<Name>Test.java',
      image: 'eclipse-temurin (the JDK to build, the JRE to run)',
      setupAction: 'actions/setup-java',
    };
  },
};

export const dotnet: Stack = {
  id: 'dotnet',
  name: '.NET',
  manifest: /\.(cs|fs|vb)proj$/,
  extensions: ['cs', 'fs', 'vb'],
  testFile: /(^|[/.])[Tt]ests?\/|Tests?(\/|\d*\.\w+$)/,
  testCase: /[[<](Fact|Theory|Test|TestCase|(Data)?TestMethod)\b/,
  testCommand: /\bdotnet (vs)?test\b|\bvstest\.console\b|\bVSTest@/,
  frameworks: {
    xUnit: /\bxunit\b/i,
    NUnit: /\bnunit\b/i,
    MSTest: /\bMSTest\b|TestTools\.UnitTesting/,
    TUnit: /\bTUnit\b/,
  },
  outputs: () => ['bin', 'obj'].map((name) => folderOutput(name, `${name}/Debug/sample`)),
  tools: () => ({
    install: 'dotnet restore',
    test: 'dotnet test',
    lint: 'dotnet format --verify-no-changes',
    framework: 'xUnit, in a test project made with dotnet new xunit',
    layout: 'tests/<Project>.Tests/<Name>Tests.cs',
    image: 'mcr.microsoft.com/dotnet/sdk to build, and the runtime or aspnet image to run',
    setupAction: 'actions/setup-dotnet',
  }),
};
