// Package page is the shell of every HTML report: one file that opens from
// disk, asks nothing of the network and prints on A4.
//
// A report embeds a template that defines "title" and "body", and if it likes
// "head" (a style or script of its own) and "footer":
//
//	//go:embed report.html
//	var source string
//	var report = page.New(source, nil)
//	…
//	err := report.Write(w, data)
//
// Besides its own functions, a template has these:
//
//	number X DECIMALS   a number, or a dash if it is NaN, infinite or nil
//	signed X DECIMALS   the same, with + before a positive number
//	utc T               2026-03-01 12:00:05 UTC, or a dash for the zero time
//	date T              2026-03-01, likewise
//	plain S             a string without control characters, or a dash if it is empty
//	count N NOUN        1 pass, 2 passes
//	version             of the program
//
// The classes that it may use are described in page.css.
package page

import (
	"bytes"
	_ "embed"
	"html/template"
	"io"
	"regexp"
)

var (
	//go:embed shell.html
	shell string
	//go:embed page.css
	style string
)

// Template is a kind of page. Several goroutines may write with it at once.
type Template struct{ parsed *template.Template }

// New sets a report's template in the shell. It panics if the source does not parse.
func New(source string, own template.FuncMap) Template {
	sheet := regexp.MustCompile(`(?s)/\*.*?\*/|\n`).ReplaceAllString(style, "")
	t := template.New("shell").Option("missingkey=error").Funcs(functions).Funcs(own)
	template.Must(t.Parse(shell))
	template.Must(t.New("style").Parse("<style>" + sheet + "</style>"))
	template.Must(t.New("report").Parse(source))
	return Template{t}
}

// Write writes the page for some data, or nothing if the template fails.
func (t Template) Write(w io.Writer, data any) error {
	var b bytes.Buffer
	if err := t.parsed.Execute(&b, data); err != nil {
		return err
	}
	_, err := b.WriteTo(w)
	return err
}
