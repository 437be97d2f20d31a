// The files through which a package or a program is entered.
import { stemOf } from '../../code/kinds';

/** A test that runs the program, or sends it requests, imports none of what it tests. */
const FROM_OUTSIDE =
  /\b(?:playwright|puppeteer|selenium|Capybara|supertest|cy\.(?:visit|request)|(?:self\.)?client\.(?:get|post)|call_command|CliRunner|SpringBootTest|QuarkusTest|WebApplicationFactory|IntegrationTest|type: :(?:request|feature|system)|this->(?:get|post)(?:Json)?\(|subprocess|execa|child_process|CARGO_BIN_EXE|assert_cmd|process::Command|exec\.Command|testscript)/;

const STARTS_PROGRAM = /^(?:main|__main__|cli|app|server|Program|Startup|application|\w*Application)$/;
/** A framework finds these by their place or name. */
const FOUND_BY_FRAMEWORK =
  /(?:^|\/)(?:bin|pages|routes|layouts|api|plugins|controllers|middlewares?|helpers|jobs|mailers|commands|templatetags|endpoints|providers|listeners)\/|(?:^|\/)(?:urls|views|admin|apps|settings|signals|tasks|middleware|page|layout|route|hooks\.server)\.\w+$|(?:Controller|Resource|Endpoint|Handler|Advice|Filter|Config|Configuration|Impl)\.\w+$/i;

export function isPackageEntry(path: string): boolean {
  return /^(?:index|__init__|lib|mod)$/.test(stemOf(path)) || STARTS_PROGRAM.test(stemOf(path));
}

export function drivesFromOutside(test: string): boolean {
  return FROM_OUTSIDE.test(test);
}

/** A browser runs a site's scripts, whatever language the test is in. */
export function drivesBrowser(test: string): boolean {
  return /\b(?:playwright|selenium|Capybara)\b/i.test(test);
}

export function isStartedFromOutside(path: string): boolean {
  return STARTS_PROGRAM.test(stemOf(path)) || FOUND_BY_FRAMEWORK.test(path);
}
