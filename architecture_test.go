package passby_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

const module = "github.com/passby/passby/"

var layerRow = regexp.MustCompile("(?m)^\\| (\\d+) \\| `([a-z/]+)` \\|")

// layers maps each folder in the table of docs/architecture.md to the number of its layer.
type layers map[string]int

func readLayers(t *testing.T) layers {
	manual, err := os.ReadFile("docs/architecture.md")
	if err != nil {
		t.Fatal(err)
	}
	all := layers{}
	for _, row := range layerRow.FindAllStringSubmatch(string(manual), -1) {
		all[row[2]], _ = strconv.Atoi(row[1])
		if _, err := os.Stat(row[2]); err != nil {
			t.Errorf("the manual lists a folder that does not exist: %v", err)
		}
	}
	return all
}

// folderOf returns the listed folder that holds a package, or "." if there is none.
func (l layers) folderOf(dir string) string {
	for dir != "." && l[dir] == 0 {
		dir = path.Dir(dir)
	}
	return dir
}

func TestImportsFollowTheManual(t *testing.T) {
	layers := readLayers(t)
	err := fs.WalkDir(os.DirFS("."), ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") {
			return err
		}
		from := layers.folderOf(path.Dir(name))
		if from == "." {
			t.Errorf("%s is in no folder that the manual lists", name)
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range file.Imports {
			imported, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), module)
			to := layers.folderOf(imported)
			if ours && to != from && layers[to] <= layers[from] {
				t.Errorf("%s, in layer %d, imports %s, in layer %d", name, layers[from], imported, layers[to])
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}
