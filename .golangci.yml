version: "2"
linters:
  default: standard
  enable:
    - bodyclose
    - errorlint
    - gocritic
    - lll
    - misspell
    - nolintlint
    - revive
    - unconvert
    - unparam
  settings:
    gocritic:
      disabled-checks: [offBy1] # it flags every slice from an index that is known to exist
    lll:
      line-length: 120
      tab-width: 4
    misspell:
      locale: UK
      mode: restricted
      ignore-rules: [analyzer, analyzers, color, modeling]
  exclusions:
    presets: [std-error-handling]
    rules:
      - linters: [lll]
        source: '`parquet:"' # a struct tag cannot be broken across lines
formatters:
  enable:
    - gofmt
