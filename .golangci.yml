version: "2"
run:
  tests: true
linters:
  default: standard
  enable:
    - copyloopvar
    - depguard
    - errorlint
    - gocritic
    - intrange
    - misspell
    - nilnesserr
    - revive
    - unconvert
    - unparam
    - wastedassign
  settings:
    # Imports run one way: examples, ilp, engines, building blocks, internal.
    depguard:
      rules:
        foundations:
          list-mode: lax
          # The measuring command and the compatibility tests are users of the library.
          files: ["${base-path}/internal/**", "!${base-path}/internal/testkit/{bench,promises}/**"]
          deny:
            - pkg: github.com/komlos-ilp/komlos/ilp
            - pkg: github.com/komlos-ilp/komlos/hnf
            - pkg: github.com/komlos-ilp/komlos/lattice
            - pkg: github.com/komlos-ilp/komlos/precond
            - pkg: github.com/komlos-ilp/komlos/discrepancy
            - pkg: github.com/komlos-ilp/komlos/conv
        building-blocks:
          list-mode: lax
          files: ["${base-path}/{hnf,lattice,precond,discrepancy,conv}/**"]
          deny:
            - pkg: github.com/komlos-ilp/komlos/ilp
        # bigfloat has a racy cache and panics, so one file wraps it.
        bigfloat:
          list-mode: lax
          files: ["$all", "!${base-path}/precond/volume.go"]
          deny:
            - pkg: github.com/ALTree/bigfloat
        checker:
          list-mode: strict
          files: ["${base-path}/ilp/proof/**", "!$test"]
          allow: [$gostd]
        engines:
          list-mode: lax
          files: ["${base-path}/ilp/internal/**", "!$test"]
          deny:
            - pkg: github.com/komlos-ilp/komlos/ilp$
            - pkg: github.com/komlos-ilp/komlos/ilp/modelfile
    revive:
      rules:
        - name: exported
          arguments: [disableStutteringCheck]
        - name: package-comments
        - name: context-as-argument
          arguments: [{allowTypesBefore: "*testing.T,testing.TB"}]
        - name: error-return
        - name: indent-error-flow
        - name: receiver-naming
        - name: unreachable-code
        - name: unused-parameter
        - name: var-naming
    staticcheck:
      # Messages start with the name of a field, such as B or Rel.
      checks: [all, -ST1005, -QF1001]
  exclusions:
    presets: [std-error-handling]
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
