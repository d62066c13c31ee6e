package config

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/parser"

	"github.com/passby/passby/internal/input/delimited"
)

// maxDocument is the size in bytes of the largest station or method file.
const maxDocument = 1 << 20

// document is a YAML file with the faults that were found in it so far.
// Decoding into structs would stop at the first fault, and lose the lines.
type document struct {
	path    string
	anchors map[string]*node
	faults  []fault
}

type fault struct {
	line int
	text string
}

// node is a scalar, a list or a mapping. A key that is absent gives an empty node.
type node struct {
	doc *document
	// name and line are those of its key, or of its parent if it is absent.
	name    string
	line    int
	kind    kind
	text    string
	members []*node
}

type kind int

const (
	absent kind = iota
	scalar
	list
	mapping
)

// parse reads a file's text into a tree.
func parse(path string, data []byte) (*node, error) {
	if len(data) > maxDocument {
		return nil, fmt.Errorf("%s: it is larger than the limit of 1 MiB, so it is no station or method file", path)
	}
	data, _ = io.ReadAll(delimited.Decode(bytes.NewReader(data))) // reading from memory cannot fail
	text := strings.NewReplacer("\r\n", "\n", "\r", "\n", "\u00a0", " ", "\x1a", "", "\ufeff", "").Replace(delimited.String(data))
	doc := &document{path: path, anchors: map[string]*node{}}
	if at := tabIndent.FindStringIndex(text); at != nil {
		doc.fault(strings.Count(text[:at[0]], "\n")+1, "the line is indented with a tab; use spaces")
		return nil, doc.err()
	}
	if strings.Count(text, "[")+strings.Count(text, "{")-strings.Count(text, "]")-strings.Count(text, "}") > 100 {
		return nil, fmt.Errorf("%s: its brackets do not close", path)
	}
	file, err := parser.ParseBytes([]byte(text), 0)
	if syntax := yaml.Error(nil); errors.As(err, &syntax) {
		line := syntax.GetToken().Position.Line
		doc.fault(line, "%s; %s", syntax.GetMessage(), syntaxMend(syntax.GetMessage(), text, line))
		return nil, doc.err()
	} else if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	root := &node{doc: doc, name: "the file", line: 1}
	for _, d := range file.Docs {
		if _, directive := d.Body.(*ast.DirectiveNode); directive || d.Body == nil {
			continue
		}
		if next := doc.build("the file", 1, d.Body); root.kind == absent {
			root = next
		} else if next.kind != absent {
			doc.fault(d.Body.GetToken().Position.Line, "a second document begins; keep one to a file")
		}
	}
	return root, doc.err()
}

var tabIndent = regexp.MustCompile(`(?m)^ *\t[ \t]*[^\s#]`)

func syntaxMend(message, text string, line int) string {
	lines := strings.Split(text, "\n")
	switch source := lines[min(max(line, 1), len(lines))-1]; {
	case strings.Contains(message, "already defined"):
		return "keep one of the two"
	case strings.Contains(source, `\`):
		return "write paths with forward slashes, or in single quotes"
	case strings.Contains(source, "*"), strings.Contains(source, "%"), strings.Contains(source, "{"):
		return "put the value in quotes"
	}
	return "check the indentation, and that each colon has a space after it"
}

func (d *document) build(name string, line int, from ast.Node) *node {
	n := &node{doc: d, name: name, line: line}
	switch from := from.(type) {
	case nil, *ast.NullNode, *ast.CommentGroupNode:
	case *ast.TagNode:
		return d.build(name, line, from.Value)
	case *ast.AnchorNode:
		n = d.build(name, line, from.Value)
		d.anchors[from.Name.GetToken().Value] = n
	case *ast.AliasNode:
		anchor := from.Value.GetToken().Value
		if target, ok := d.anchors[anchor]; ok {
			n.kind, n.text, n.members = target.kind, target.text, target.members
		} else {
			d.fault(line, "YAML reads *%s as an alias; put a glob that begins with * in quotes", anchor)
		}
	case *ast.SequenceNode:
		n.kind = list
		for _, item := range from.Values {
			n.members = append(n.members, d.build(name, lineOf(item), item))
		}
	case *ast.MappingValueNode:
		d.fill(n, []*ast.MappingValueNode{from})
	case *ast.MappingNode:
		d.fill(n, from.Values)
	case *ast.LiteralNode:
		n.kind, n.text = scalar, strings.TrimSpace(from.Value.Value)
	default:
		n.kind, n.text = scalar, strings.TrimSpace(from.GetToken().Value)
	}
	return n
}

func lineOf(n ast.Node) int { return n.GetToken().Position.Line }

// fill makes n a mapping. Its own keys win over those merged in with <<.
func (d *document) fill(n *node, pairs []*ast.MappingValueNode) {
	n.kind = mapping
	var merged []*node
	for _, pair := range pairs {
		value := d.build(pair.Key.GetToken().Value, lineOf(pair.Key), pair.Value)
		if !pair.Key.IsMergeKey() {
			n.members = append(n.members, value)
			continue
		}
		for _, source := range value.items() {
			merged = append(merged, source.members...)
		}
	}
	for _, m := range merged {
		if !slices.ContainsFunc(n.members, func(own *node) bool { return own.name == m.name }) {
			n.members = append(n.members, m)
		}
	}
}

func (d *document) fault(line int, format string, args ...any) {
	if f := (fault{line, fmt.Sprintf(format, args...)}); len(d.faults) < 20 && !slices.Contains(d.faults, f) {
		d.faults = append(d.faults, f)
	}
}

// err returns the faults, one to a line, or nil.
func (d *document) err() error {
	slices.SortStableFunc(d.faults, func(a, b fault) int { return cmp.Compare(a.line, b.line) })
	var errs []error
	for _, f := range d.faults {
		errs = append(errs, fmt.Errorf("%s: line %d: %s", d.path, f.line, f.text))
	}
	return errors.Join(errs...)
}
