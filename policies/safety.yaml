# What holds for every role but the supervisor, whatever its zone.
# A path is relative to a checkout, or starts with ~/ or /. .mault/policy.yaml adds to these lists; ! takes away.
version: 1
safety:
  # Never written or deleted. Any .git and the folder of this plugin are guarded too.
  guarded:
    - .mault
    - "!.mault/plan.md" # these three only by a role that lists them under `write`
    - "!.mault/notes"
    - "!.mault/reports"
    - docs/mault.yaml
    - docs/mault-baseline.jsonl
    - .claude/settings.json
    - .claude/settings.local.json
    - .claude/scheduled_tasks.json # its prompts start sessions that have no role
    - .codex/config.toml
    - .codex/hooks.json
    - .codex/rules # they let commands run unasked
    - .gemini/settings.json
    - .gemini/.env # it sets the environment of the client and its hooks
    - .gemini/policies
    - .github/hooks/*.json
    - .github/extensions # code that runs inside Copilot
    - .github/copilot/settings.json
    - .github/copilot/settings.local.json
    - .kiro/agents
    - .kiro/settings
    - ~/.claude
    - "!~/.claude/plans"
    - ~/.claude.json
    - ~/.codex
    - ~/.copilot
    - ~/.gemini
    - ~/.kiro

  # Never read. A name without a slash means a file of that name anywhere.
  secrets:
    - .env
    - .env.*
    - "!.env*.example"
    - "!.env.example.*"
    - "!.env*.sample"
    - "!.env*.tpl"
    - "!.env*.template"
    - "!.env*.dist"
    - "!.env*.defaults"
    - "!.env*.schema"
    - "!.env.d.ts"
    - id_rsa
    - id_dsa
    - id_ecdsa
    - id_ed25519
    - "*.p12"
    - "*.pfx"
    - "*.ppk"
    - "!*.pub"
    - .claude/agent-memory
    - .claude/agent-memory-local
    - ~/.claude/projects/*/memory
    - ~/.claude/agent-memory
    - ~/.claude/.credentials.json
    - ~/.codex/memories
    - ~/.codex/auth.json
    - ~/.codex/.credentials.json
    - ~/.copilot/config.json # it holds the login where there is no keychain
    - ~/.copilot/mcp-oauth-config
    - ~/.copilot/mcp-secrets
    - ~/.config/github-copilot
    - ~/.gemini/tmp/*/memory
    - ~/.gemini/oauth_creds.json
    - ~/.gemini/gemini-credentials.json
    - ~/.gemini/*oauth-tokens*.json
    - ~/.config/gcloud/application_default_credentials.json
    - ~/.ssh
    - "!~/.ssh/config"
    - "!~/.ssh/known_hosts"
    - ~/.gnupg
    - ~/.aws/credentials
    - ~/.config/gh/hosts.yml
    - ~/.git-credentials
    - ~/.netrc

  # Read only when the file is there and holds no private key: certificates have these names too.
  keyFiles: ["*.pem", "*.key"]

  # Everyone may write under these and under the temp folder, but not in a checkout or home folder that lies there.
  scratch: [/tmp, /var/tmp, /dev/shm, ~/.claude/plans]
