version: "2"
linters:
  default: standard
  enable:
    - bodyclose
    - errorlint
    - gocritic
    - misspell
    - nolintlint
    - revive
    - unconvert
    - unparam
  settings:
    gocritic:
      disabled-checks: [offBy1] # it flags every slice from an index that is known to exist
    misspell:
      locale: UK
      mode: restricted
      ignore-rules: [analyzer, analyzers, color, modeling]
  exclusions:
    presets: [std-error-handling]
formatters:
  enable:
    - gofmt
