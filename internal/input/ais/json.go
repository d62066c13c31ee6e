package ais

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/passby/passby/internal/input/delimited"
)

// jsonRows presents JSON Lines as a table with a column for every name that is understood.
type jsonRows struct {
	lines *delimited.Lines
	index map[string]int
	cells [][]byte
}

func isJSON(line []byte) bool { return bytes.HasPrefix(bytes.TrimLeft(line, " \t["), []byte("{")) }

func (s *scanner) jsonTable(lines *delimited.Lines) (*table, error) {
	header := slices.Sorted(maps.Values(s.Columns))
	for _, v := range vocabulary {
		header = append(header, strings.Fields(v.aliases)...)
	}
	r := &jsonRows{lines: lines, index: map[string]int{}, cells: make([][]byte, len(header))}
	for i, name := range slices.Backward(header) {
		r.index[delimited.Key(name)] = i
	}
	var seen []string
	objects := 0
	for _, line := range lines.Peek() {
		if r.parse(line) == nil {
			objects++
			for i, cell := range r.cells {
				if cell != nil && !slices.Contains(seen, header[i]) {
					seen = append(seen, header[i])
				}
			}
		}
	}
	if objects == 0 {
		return nil, fmt.Errorf("it is not JSON with one object on each line, so %w", ErrNotAIS)
	}
	first, err := s.newTable("JSON Lines", seen)
	if err != nil {
		return nil, err
	}
	t, err := s.newTable(first.format, header)
	if err != nil {
		return nil, err
	}
	t.rows, t.columns, t.signed = r, first.columns, first.signed
	return t, nil
}

func (r *jsonRows) Next() error {
	for {
		line, err := r.lines.Next()
		if err != nil {
			return err
		}
		if line = bytes.Trim(line, " \t,[]"); len(line) > 0 { // an array with an object on each line will do
			return r.parse(line)
		}
	}
}

// pythonNaN matches what Python writes for a missing number, although JSON has no such word.
var pythonNaN = regexp.MustCompile(`": ?NaN`)

func (r *jsonRows) parse(line []byte) error {
	clear(r.cells)
	var object map[string]json.RawMessage
	line = bytes.Trim([]byte(delimited.String(line)), " \t,[]")
	if json.Unmarshal(line, &object) != nil && json.Unmarshal(pythonNaN.ReplaceAll(line, []byte(`":null`)), &object) != nil {
		return badRow{errors.New("it is not a JSON object")}
	}
	r.flatten("", object, 0)
	return nil
}

// flatten files each value under its dotted path and under its own name. Outer names win.
func (r *jsonRows) flatten(path string, object map[string]json.RawMessage, depth int) {
	const deepest = 4
	names := slices.Sorted(maps.Keys(object))
	for _, name := range names {
		value := []byte(object[name])
		if value[0] == '{' || value[0] == '[' || value[0] == 'n' {
			continue
		}
		if text := ""; value[0] == '"' && json.Unmarshal(value, &text) == nil {
			value = []byte(strings.TrimSpace(text))
		}
		for _, key := range []string{path + name, name} {
			if i, ok := r.index[delimited.Key(key)]; ok && r.cells[i] == nil {
				r.cells[i] = value
			}
		}
	}
	for _, name := range names {
		var inner map[string]json.RawMessage
		if object[name][0] == '{' && depth < deepest && json.Unmarshal(object[name], &inner) == nil {
			r.flatten(path+name, inner, depth+1)
		}
	}
}

func (r *jsonRows) Line() int { return r.lines.Number() }

func (r *jsonRows) Len() int { return len(r.cells) }

func (r *jsonRows) Field(i int) []byte { return r.cells[i] }
