// What a search or a formatter would really touch, each beside the like call that reaches further.
import { put } from '../support/scratch';
import { verdicts } from '../support/verdicts';

const many = (folder, count) => Object.fromEntries(Array.from({ length: count }, (_, n) => [`${folder}/${n}.js`, '']));

verdicts(
  'a search whose results are changed',
  {
    allowed: String.raw`
      find . -name '*.pyc' -delete
      find . -type d -name __pycache__ -exec rm -rf {} +
      find . -name __pycache__ -prune -exec rm -r {} \;
      find . \( -name '*.pyc' -o -iname '*.ORIG' \) -print0 | xargs -0 rm
      find . -name '*.ts' -path '*/cart/*' ! -path '*/generated/*' -exec sed -i s/a/b/ {} +
      find . -path ./src -prune -o -name '*.ts' -exec rm {} +
      find . -maxdepth 1 -name '*.md' -delete
      find . -name '*.orig' -mtime +7 | while read -r f; do mv "$f" /tmp; done
      find src -name auth -delete
      find . -regex '.*\.\(pyc\|orig\)' -delete
      fd -e orig -x rm
      git ls-files '*.py' | xargs black`,
    zone: String.raw`
      find . -name '*.ts' -delete
      find . -name '*.pyc' -o -name '*.md' -delete
      find . -name '*.md' -mtime +7 -delete
      find . -name '*.md' ! -size +1k -delete
      find src -type d -name auth -exec rm -rf {} +
      find . -path ./src -prune -o -name 'login.ts' -delete
      find . -name '*.pyc' -exec sh -c 'rm -r "$(dirname "$(dirname "$1")")"' _ {} \;
      find -L src/cart -name login.ts -delete
      find src -name "$NAME" -delete
      cp docs/guide.md /tmp/a.md; find ../mault-worker-b -name '*.md' -delete
      find . -regextype posix-extended -regex '.*\.(pyc|md)' -delete
      fd -e md -x rm
      git ls-files '*.md' | xargs rm`,
    guarded: "find . -delete -name '*.pyc'\n find . -name '*.json' -delete",
    'git.discard': String.raw`find . -name '*.none' -exec rm {} \; -exec git reset --hard \;`,
  },
  {
    files: { '.gitignore': 'node_modules\n__pycache__\n.env\n.mault/*\n!.mault/policy.yaml\n', 'src/cart/tax.py': '' },
    prepare: ({ own }) =>
      put(own, { 'src/auth/__pycache__/a.pyc': '', 'src/cart/cart.ts.orig': '', ...many('node_modules/big', 400) }),
  },
);

verdicts(
  'a formatter over a folder',
  {
    allowed: `
      black .
      ruff check --fix src && isort .
      gofmt -w . && go fmt ./...
      npx prettier --write src/cart test
      npx prettier --write 'src/cart/**/*.ts'
      npx prettier --write src '!src/auth/**' '!src/cartography'
      npx eslint --fix src/cart --ignore-pattern generated`,
    zone: `
      npx prettier --write src
      npx prettier --write src/cart --ignore-path /dev/null
      npx eslint --fix src/cart
      black . && npx prettier --write .
      cp src/cart/tax.py /tmp/tax.py && black ../mault-worker-b
      npx markdownlint --fix .
      codespell -w src`,
  },
  {
    files: { 'src/cart/tax.py': '', '.prettierignore': 'generated\n' },
    prepare: ({ own }) => put(own, { 'dist/a.py': '' }),
  },
);

verdicts('a tester', { allowed: 'gofmt -w .', zone: 'npx eslint --fix .' }, { role: 'tester' });
