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
    misspell:
      locale: UK
      mode: restricted
      ignore-rules: [analyzer, analyzers, color]
  exclusions:
    presets: [std-error-handling]
formatters:
  enable:
    - gofmt
