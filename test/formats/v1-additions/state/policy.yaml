version: 1
generated: ["**/*.pb.go"]
widenBlockedTasks: true
resident: false
roles: { review: { host: gemini } }
queue: { backend: github, trustedBots: ["github-actions[bot]"], mergeWait: 600 }
worktrees: { setup: npm ci, inputs: [scripts/prepare.sh] }
sandbox: { write: [~/.cache/shop], required: false }
lint: { enable: [skill-readme] }
safety: { runners: [with-env *] }
rules:
  - id: examples
    tool: [WebFetch]
    path: [vendor]
    access: [write, delete, read]
    spawn: [reviewer]
    instead: Do without.
    examples:
      match: [{ command: rm vendor/a }, { tool: WebFetch }, { write: vendor/a }, { read: vendor/a }, { spawn: reviewer }]
      notMatch: [{ tool: WebSearch }, { write: src/a }, { read: src/a }, { spawn: tester }]
