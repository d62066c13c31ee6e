// Package page provides the layout that all HTML reports share. A page is one
// file that opens from disk, makes no network requests and prints on A4.
//
// A report embeds a template that defines "title" and "body". It may also
// define "head", for a style or a script of its own, "footer", and "ownFiles",
// the sources from which its security policy lets it load scripts and sound:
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
//	date T              2026-03-01, or a dash for the zero time
//	plain S             a string without control characters, or a dash if it is empty
//	count N NOUN        1 pass, 2 passes
//	version             the version of the program
//
// The CSS classes that a template may use are described in page.css.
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
	shellHTML string
	//go:embed page.css
	styleCSS string
)

// commentOrNewline matches the parts of the style sheet that are left out of a page.
var commentOrNewline = regexp.MustCompile(`(?s)/\*.*?\*/|\n`)

// Template is the template of one kind of page. It is safe for concurrent use.
type Template struct{ parsed *template.Template }

// New combines a report's template with the shared layout. The template may call
// reportFunctions besides the shared ones. New panics if the source does not parse.
func New(source string, reportFunctions template.FuncMap) Template {
	styleSheet := commentOrNewline.ReplaceAllString(styleCSS, "")
	t := template.New("shell").Option("missingkey=error").Funcs(sharedFunctions).Funcs(reportFunctions)
	template.Must(t.Parse(shellHTML))
	template.Must(t.New("style").Parse("<style>" + styleSheet + "</style>"))
	template.Must(t.New("report").Parse(source))
	return Template{parsed: t}
}

// Write writes the page for some data. If the template fails, it writes nothing.
func (t Template) Write(w io.Writer, data any) error {
	var page bytes.Buffer
	if err := t.parsed.Execute(&page, data); err != nil {
		return err
	}
	_, err := page.WriteTo(w)
	return err
}
