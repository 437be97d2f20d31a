version: 1
level: balanced
strict: false
hardCoded: { strict: true }
