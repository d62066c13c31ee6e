package inspect

import (
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/passby/passby/internal/render/text"
)

// WriteJSON writes the finding as one line of JSON.
func (f *Finding) WriteJSON(w io.Writer) error {
	facts := slices.Concat([]Fact{{"path", f.Path}, {"kind", f.Kind}}, f.Facts, []Fact{{"warnings", append([]string{}, f.Warnings...)}})
	if f.Err != nil {
		facts = append(facts, Fact{"error", f.Err.Error()})
	}
	var members []string
	for _, fact := range facts {
		value, err := json.Marshal(fact.Value)
		if err != nil {
			return err
		}
		members = append(members, fmt.Sprintf("%q:%s", fact.Name, value))
	}
	_, err := fmt.Fprintf(w, "{%s}\n", strings.Join(members, ","))
	return err
}

// WriteText writes the finding for a person.
func (f *Finding) WriteText(w io.Writer) error {
	lines := []string{text.Plain(fmt.Sprintf("%s: %s", f.Path, f.Kind))}
	add := func(name, value string) { lines = append(lines, fmt.Sprintf("  %-14s %s", name, text.Plain(value))) }
	for _, fact := range f.Facts {
		switch v := fact.Value.(type) {
		case nil:
			add(fact.Name, "not known")
		case float64:
			add(fact.Name, strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(v, 'f', 3, 64), "0"), "."))
		case map[string]string:
			for _, field := range slices.Sorted(maps.Keys(v)) {
				add(field, fmt.Sprintf("from column %q", v[field]))
			}
		default:
			add(fact.Name, fmt.Sprint(v))
		}
	}
	for _, warning := range f.Warnings {
		add("warning", warning)
	}
	_, err := fmt.Fprintln(w, strings.Join(lines, "\n"))
	return err
}
