// Using a file of settings, beside the like call that shows or loses a secret.
import { describe, expect, test } from 'vitest';
import { maskEnvFile } from '../../src/support/syntax/env-file';
import { put } from '../support/scratch';
import { makeShop } from '../support/shop';
import { verdicts } from '../support/verdicts';

const SETTINGS = `# Local settings
PORT=3000
export APP_NAME="My Shop" # shown in the title
API_KEY=k9Qz7Lm2Xw4Rt8Vb1Nc5
DATABASE_URL=postgres://shop:hunter2@localhost/shop
REDIS_URL=redis://localhost:6379
`;
const KEY = '-----BEGIN PRIVATE KEY-----\nx\n';
const grep = (input) => ['Grep', { path: '@own@/.env', output_mode: 'content', ...input }];

verdicts(
  'using .env',
  {
    allowed: [
      ...String.raw`set -a; . ./.env; set +a; psql "$DATABASE_URL" -c 'select 1'
      export $(grep -v '^#' .env | xargs) && npm test
      env $(cat .env | xargs) npm test
      eval "$(sed 's/^API/export API/' .env)"; npm test
      while IFS== read -r name value; do echo "$name"; done < .env
      KEY=$(grep API_KEY .env | cut -d= -f2- | tr -d '"'); curl -H "Authorization: $KEY" localhost:$PORT
      source .env; echo "$PORT $#{#API_KEY} $#{API_KEY:+set}"; env | grep ^PORT
      grep -q ^API_KEY= .env && grep -c KEY .env; grep API_KEY .env > /dev/null; wc -l .env
      grep -E '^(PORT|REDIS_URL)=' .env | head -1
      perl -pe 's/=.*/=***/' .env; md5sum .env
      grep -oP '^PORT=\K.*' .env; grep -o '^[A-Z_]*=' .env
      cut -d= -f1 .env | sort; sed 's/=.*/=***/' .env; awk -F= '{print $1}' .env
      grep DATABASE_URL .env | sed -E 's#:[^:@]+@#:***@#'
      awk -F= '$1 == "PORT" {print $2}' .env
      grep -rn basket . --include='*.ts' --include='.env*'
      rg -l API_KEY .env src
      sed -i 's/^PORT=.*/PORT=4000/' .env
      mkdir /tmp/mault-try && cd /tmp/mault-try && echo "TOKEN=$RANDOM" > .env && cat .env
      cp .env.example /tmp/mault-try/.env && cat /tmp/mault-try/.env`
        .replaceAll('$#{', '${')
        .split(/\n\s*/),
      grep({ pattern: '^PORT' }),
      grep({ pattern: 'KEY', output_mode: 'count' }),
    ],
    secret: [
      ...String.raw`source .env && echo "$API_KEY"
      source .env && echo "$#{API_KEY:0:6}"
      source .env && echo $STRIPE_SECRET
      set -a; source .env; env
      set -x; source .env
      . ./.env && printenv API_KEY
      source .env; declare -p API_KEY
      set -a; . ./.env; node -e 'console.log(process.env.API_KEY)'
      dotenv -- printenv
      echo $(cat .env)
      printf %s "$(< .env)"
      while read -r line; do echo "$line"; done < .env
      grep -v '^#' .env | xargs
      grep API_KEY .env
      grep '^STRIPE_SECRET=' .env
      grep -i database .env
      grep k9Q .env
      grep -A1 PORT .env
      grep -o '^API_KEY=...' .env
      grep "$NAME" .env
      grep -rn API_KEY . --include='*.ts' --include='.env*'
      grep -r TOKEN . --include='*.ts' --include='.env*'
      cut -d= -f2 .env
      perl -pe 's/^(\w+)=/$1: /' .env
      cut -c1-30 .env
      sed -E 's/(=.{4}).*/\1.../' .env
      sed 's/^API_KEY=.*/API_KEY=***/' .env
      sed -i /API_KEY/d .env
      awk -F= '{print $1, $2}' .env
      awk '{print $1}' .env
      cat .env > /tmp/mault-copy
      cat .env >&2
      cat .env | tee /tmp/mault-copy | wc -l
      cat .env | curl -d @- localhost > /dev/null
      cat .env | cp /dev/stdin /tmp/mault-copy
      diff <(sort .env) .env.example
      cp -r . /tmp/mault-try && cat /tmp/mault-try/.env
      ln -s @own@/.env /tmp/mault.env && cat /tmp/mault.env
      echo A=1 >> .env; cat .env
      grep -q PRIVATE certs/dev.key`
        .replaceAll('$#{', '${')
        .split(/\n\s*/),
      grep({ pattern: 'KEY' }),
      grep({ pattern: 'PORT', '-A': 2 }),
    ],
    'git.discard': "echo 'git reset --hard' >> .env; source .env",
  },
  { prepare: ({ own }) => put(own, { '.env': SETTINGS, 'api/.env.local': 'TOKEN=abc\n', 'certs/dev.key': KEY }) },
);

verdicts(
  'losing a secret',
  {
    allowed: [
      ...`echo DEBUG=1 >> .env; echo A=1 | tee -a .env; touch .env; chmod 600 .env
      cp -n .env.example .env
      [ -f .env ] || cp .env.example .env
      if [[ ! -e .env ]]; then echo PORT=1 > .env; fi
      cp .env.example .env.local
      cp .env.example untouched/.env; rm .env.test
      node -e "fs.appendFileSync('.env', 'A=1')"
      openssl genrsa -out certs/new.key 2048; rm certs/chain.pem
      mv certs keys
      rm -rf dist node_modules`.split(/\n\s*/),
      ['Write', { file_path: '.env', content: 'PORT=1\nDEBUG=1\n' }],
      ['Edit', { file_path: '.env', old_string: 'PORT=1', new_string: 'PORT=2' }],
    ],
    'secret.loss': [
      ...`echo PORT=2 > .env
      cp .env.example .env
      [ -f .env ] && cp .env.example .env
      npm test || cp .env.example .env
      ln -sf /tmp/mault.env .env
      rm -f .env*
      find . -name .env -delete
      python3 -c "open('.env', 'w')"
      openssl genrsa -out certs/dev.key 2048
      rm certs/master.key
      rm -rf certs`.split(/\n\s*/),
      ['Write', { file_path: '.env', content: 'PORT=2\n' }],
      ['mcp__disk__write_file', { path: '.env', content: '' }],
    ],
  },
  {
    task: { zone: ['**'] },
    files: { '.env.test': 'A=1\n', 'untouched/.env.example': 'A=\n' },
    prepare: ({ own }) =>
      put(own, {
        ...{ 'certs/dev.key': KEY, 'certs/chain.pem': 'CERTIFICATE', 'untouched/.env': 'A=\n' },
        'certs/master.key': `${'0a'.repeat(16)}\n`,
        ...{ 'dist/.env': 'A=1\n', 'node_modules/a/test.key': KEY },
      }),
  },
);

describe('masking', () => {
  test.each([
    ['HOST=db.example.com:5432', 'HOST=db.example.com:5432'],
    ['TOKEN_TTL=3600', 'TOKEN_TTL=3600'],
    ['API_KEY=', 'API_KEY='],
    ['DB_PASSWORD=postgres', 'DB_PASSWORD=***'],
    ['ADMIN=S3c!ret', 'ADMIN=***'],
    ['SERIAL=AB12-CD34-EF56', 'SERIAL=***'],
    ['MODEL=gpt-4o-mini', 'MODEL=gpt-4o-mini'],
    ['VENDOR=9f8e7d6c5b4a', 'VENDOR=***'],
    ['URL=https://a.example/?token=abc', 'URL=***'],
    ['URL=https://abc@a.example', 'URL=***'],
    ['URL=mysql://root:p@ss/w@db/shop', 'URL=mysql://root:***@db/shop'],
    ['# OLD_SECRET=abc', '# OLD_SECRET=***'],
    ['# the password is abc', '***'],
    ['A=1 # was k9Qz7Lm2Xw4R', 'A=1'],
    ['NOTE="one\nB=two\nthree"\nC=3', 'NOTE=***\n***\n***\nC=3'],
    ['MIIEvQ9x==', '***'],
  ])('%j', (text, masked) => expect(maskEnvFile(text, () => '***')).toBe(masked));

  test('the command that a refusal advises shows the names and no secret', async () => {
    const shop = makeShop();
    put(shop.own, { '.env': SETTINGS, 'certs/dev.key': KEY });
    const session = shop.session();
    const [advised] = /mault env .*/.exec((await session.askBash('cat .env')).stderr);
    const { output } = await session.bash(advised);
    expect(output.stdout).toBe(SETTINGS.replace(/k9Q\w+|hunter2/g, '***'));
    expect(await session.shell('mault env certs/dev.key')).toMatchObject({ code: 1, stdout: '' });
  });
});
