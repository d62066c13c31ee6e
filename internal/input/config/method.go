package config

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"math"
	"reflect"
	"strings"

	"github.com/passby/passby/acoustics/method"
)

// MethodNames returns the names of the known methods.
func MethodNames() (names []string) {
	for _, m := range method.All() {
		names = append(names, m.Name)
	}
	return names
}

// ReadMethod reads a method file: a name, a base, and the settings that differ from the base's.
func ReadMethod(ctx context.Context, path string) (method.Method, error) {
	root, dir, err := load(ctx, path)
	if err != nil {
		return method.Method{}, err
	}
	m, _ := method.Named(root.need("base", "the method to start from, such as echo").choice(MethodNames()...))
	base, l := m, &loader{Station: &Station{Dir: dir}, ctx: ctx}
	if table := root.get("model").get("table"); table.present() {
		l.readTable(table, table.path(), func(file *io.SectionReader) (err error) {
			m.Model.Table, err = ReadLossTable(file)
			return err
		})
		if table.kind = absent; l.failed != nil {
			return m, l.failed
		}
	}
	root.carry(reflect.ValueOf(&m.Shallow).Elem())
	root.decode(reflect.ValueOf(&m).Elem(), "base")
	if !root.get("source").present() {
		m.Source = base.Source + ", with the settings of " + m.Name
	}
	if m.Name == base.Name {
		m.Source = base.Source
	}
	root.need("name", "the name under which the results are stored")
	if err := root.doc.err(); err != nil {
		return m, err
	}
	if known, taken := method.Named(m.Name); taken && !sameSettings(known, m) {
		root.get("name").fault("%s is the name of a published method, whose results this one's would pass for; choose another", m.Name)
	}
	if wrong := (*method.SettingError)(nil); errors.As(m.Validate(), &wrong) {
		at := root
		for key := range strings.SplitSeq(wrong.Key, ".") {
			at = at.get(key)
		}
		at.fault("%v", wrong)
	}
	return m, root.doc.err()
}

// carry applies the settings at the top of a method file to those of the base's
// for shallow water too, which would otherwise override them unseen.
func (n *node) carry(shallow reflect.Value) {
	for i := range shallow.NumField() {
		if !shallow.Field(i).IsZero() {
			n.get(keyOf(shallow, i)).decode(shallow.Field(i))
		}
	}
}

func keyOf(v reflect.Value, field int) string {
	key, _, _ := strings.Cut(v.Type().Field(field).Tag.Get("json"), ",")
	return key
}

// decode sets what n gives of v, whose keys are its fields' names in JSON and any extra ones.
func (n *node) decode(v reflect.Value, extra ...string) {
	switch {
	case !n.present():
	case v.Kind() == reflect.Struct:
		var keys []string
		for i := range v.NumField() {
			keys = append(keys, keyOf(v, i))
		}
		n = n.allow(append(keys, extra...)...)
		for i, key := range keys {
			n.get(key).decode(v.Field(i))
		}
	case v.Kind() == reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), len(n.items()), len(n.items())))
		for i, item := range n.items() {
			item.decode(v.Index(i))
		}
	case v.Kind() == reflect.String:
		v.SetString(n.string())
	case v.Kind() == reflect.Bool:
		v.SetBool(n.flag())
	case v.CanInt():
		v.SetInt(int64(n.whole(math.MinInt32, math.MaxInt32)))
	default:
		v.SetFloat(n.number(-1e9, 1e9))
	}
}

// sameSettings reports whether two methods would be stored as the same JSON.
func sameSettings(a, b method.Method) bool {
	jsonA, errA := json.Marshal(a)
	jsonB, errB := json.Marshal(b)
	return errA == nil && errB == nil && bytes.Equal(jsonA, jsonB)
}
