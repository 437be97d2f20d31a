# The shipped roles. A role may do what it lists and nothing else; every role may read, and write scratch.
# .mault/policy.yaml is laid over this file: its lists add to these, and `cannot` takes away.
version: 1
roles:
  planner:
    about: reads the code and writes the plan
    write: [.mault/plan.md, .mault/notes/**]
    receipt: true
    next: approve .mault/plan.md, then run mault start orchestrator

  orchestrator:
    about: turns the plan into tasks
    write: [.mault/plan.md, .mault/notes/**]
    can: [task.add, issue.create, issue.edit, issue.comment]
    receipt: true
    next: run mault start worker

  worker:
    about: does one task, inside its zone
    zone: true # writes the zone of its task, in a checkout of its own
    can:
      - file.ignored
      - git.stage
      - git.commit
      - git.integrate
      - git.fast-forward
      - git.stash
      - git.switch
      - git.branch
      - git.push
      - pr.create
      - pr.edit
      - pr.comment
      - issue.comment
      - package.install
      - task.claim
      - task.submit
    receipt: true
    next: run mault start review

  review:
    about: merges finished work, or sends it back
    write: [.mault/reports/**]
    can:
      - file.ignored
      - git.fast-forward
      - pr.edit
      - pr.comment
      - pr.review
      - pr.merge
      - issue.comment
      - task.merge
      - task.reject
    receipt: true
    next: run mault start tester

  tester:
    about: runs the tests and reports what fails
    write: [.mault/reports/**]
    can: [file.ignored]
    receipt: true
    next: run mault start compliance

  compliance:
    about: audits what was merged
    write: [.mault/reports/**]
    receipt: true
    next: read the report with mault audit

  supervisor:
    about: settles escalations, and may do anything; every call is logged
    unrestricted: true
    next: see mault status

  # An ordinary session that a person has given a zone, with /mault:zone or mault zone.
  solo:
    about: works with one person, inside the zone that they have set
    write: ["**"] # the zone narrows this
    can:
      - file.ignored
      - git.stage
      - git.commit
      - git.integrate
      - git.fast-forward
      - git.stash
      - git.switch
      - git.branch
      - git.tag
      - git.push
      - git.any-branch
      - git.protected
      - pr.create
      - pr.edit
      - pr.comment
      - pr.review
      - pr.merge
      - issue.create
      - issue.edit
      - issue.comment
      - package.install
      - package.add
      - client.memory
