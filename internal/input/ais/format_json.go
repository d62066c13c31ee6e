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

const formatJSON = "JSON Lines"

// openJSON opens JSON Lines as a table. Any line may bring new names, so the table has a column
// for every name that is understood. The names in the first lines decide whether it is a log.
func (s *scanner) openJSON(open textOpener) (*table, error) {
	lines, err := open()
	if err != nil {
		return nil, err
	}
	header := slices.Sorted(maps.Values(s.Columns))
	for _, spec := range fieldSpecs {
		header = append(header, spec.aliases...)
	}
	rows := newJSONRows(lines, header)

	firstNames, err := rows.namesInFirstLines(header)
	if err != nil {
		return nil, err
	}
	sample, err := s.newTable(formatJSON, firstNames)
	if err != nil {
		return nil, err
	}
	t, err := s.newTable(formatJSON, header)
	if err != nil {
		return nil, err
	}
	t.rows = rows
	t.columnNames = sample.columnNames
	t.marineCadastre = sample.marineCadastre
	return t, nil
}

// jsonRows is the rowReader of JSON Lines.
type jsonRows struct {
	lines *delimited.Lines
	// columnByKey gives the first column of the header that has a delimited.Key.
	columnByKey map[string]int
	cells       [][]byte
}

type jsonObject = map[string]json.RawMessage

func newJSONRows(lines *delimited.Lines, header []string) *jsonRows {
	columnByKey := map[string]int{}
	for i, name := range slices.Backward(header) {
		columnByKey[delimited.Key(name)] = i
	}
	return &jsonRows{lines: lines, columnByKey: columnByKey, cells: make([][]byte, len(header))}
}

// namesInFirstLines returns the names of the header that have a value in the first lines.
func (r *jsonRows) namesInFirstLines(header []string) ([]string, error) {
	var names []string
	foundObject := false
	for _, line := range r.lines.Peek() {
		if r.parse(line) != nil {
			continue
		}
		foundObject = true
		for i, cell := range r.cells {
			if cell != nil && !slices.Contains(names, header[i]) {
				names = append(names, header[i])
			}
		}
	}
	if !foundObject {
		return nil, fmt.Errorf("it is not JSON with one object on each line, so %w", ErrNotAIS)
	}
	return names, nil
}

func (r *jsonRows) Next() error {
	for {
		line, err := r.lines.Next()
		if err != nil {
			return err
		}
		if len(trimArraySyntax(line)) > 0 {
			return r.parse(line)
		}
	}
}

func (r *jsonRows) Line() int { return r.lines.Number() }

func (r *jsonRows) Len() int { return len(r.cells) }

func (r *jsonRows) Field(i int) []byte { return r.cells[i] }

// trimArraySyntax lets an array with one object on each line be read as JSON Lines.
func trimArraySyntax(line []byte) []byte { return bytes.Trim(line, " \t,[]") }

// pythonNaN matches what Python writes for a missing number, although JSON has no such word.
var pythonNaN = regexp.MustCompile(`": ?NaN`)

// parse makes a line the current row.
func (r *jsonRows) parse(line []byte) error {
	clear(r.cells)
	text := trimArraySyntax([]byte(delimited.String(line)))
	var object jsonObject
	err := json.Unmarshal(text, &object)
	if err != nil {
		err = json.Unmarshal(pythonNaN.ReplaceAll(text, []byte(`":null`)), &object)
	}
	if err != nil {
		return badRowError{errors.New("it is not a JSON object")}
	}
	r.flatten("", object, 0)
	return nil
}

// flatten puts each value of an object, and of the objects within it, in the cell for its path and
// in the cell for its own name. Where two values have the same name, the outer one wins.
func (r *jsonRows) flatten(path string, object jsonObject, depth int) {
	const maxDepth = 4
	names := slices.Sorted(maps.Keys(object))
	for _, name := range names {
		if text, ok := scalarText(object[name]); ok {
			r.setIfEmpty(path+name, text)
			r.setIfEmpty(name, text)
		}
	}
	if depth == maxDepth {
		return
	}
	for _, name := range names {
		value := object[name]
		if value[0] != '{' {
			continue
		}
		var inner jsonObject
		if err := json.Unmarshal(value, &inner); err == nil {
			r.flatten(path+name, inner, depth+1) // a path needs no dots, since delimited.Key drops them
		}
	}
}

func (r *jsonRows) setIfEmpty(name string, text []byte) {
	if i, ok := r.columnByKey[delimited.Key(name)]; ok && r.cells[i] == nil {
		r.cells[i] = text
	}
}

// scalarText returns the text of a string, a number or a boolean.
func scalarText(value json.RawMessage) ([]byte, bool) {
	switch value[0] {
	case '{', '[', 'n': // an object, an array or null
		return nil, false
	case '"':
		var text string
		if err := json.Unmarshal(value, &text); err == nil {
			return []byte(strings.TrimSpace(text)), true
		}
	}
	return value, true
}
