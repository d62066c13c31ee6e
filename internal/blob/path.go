package blob

import (
	"path"
	"path/filepath"
	"regexp"
	"strings"
)

// address is a URL taken apart. Nothing in it is escaped: % is a character like any other.
type address struct{ scheme, bucket, key string }

var scheme = regexp.MustCompile(`^[a-z][a-z0-9]+://`)

// isURL reports whether path points into object storage.
func isURL(path string) bool { return scheme.MatchString(path) }

func addressOf(url string) (a address) {
	a.scheme, url, _ = strings.Cut(url, "://")
	a.bucket, a.key, _ = strings.Cut(url, "/")
	return a
}

func (a address) root() string { return a.scheme + "://" + a.bucket }

// Join appends slash-separated elements to a path. No ".." leaves a bucket.
func Join(dir string, elements ...string) string {
	if !isURL(dir) {
		return filepath.Join(append([]string{dir}, elements...)...)
	}
	a := addressOf(dir)
	return a.root() + strings.TrimSuffix(path.Join("/", a.key, path.Join(elements...)), "/")
}

// child returns the path of a listed name. An object's name is not cleaned, for a//b is not a/b.
func child(dir, name string) string {
	if isURL(dir) {
		return dir + "/" + name
	}
	return Join(dir, name)
}

// Dir returns the folder that holds path.
func Dir(path string) string {
	if isURL(path) {
		return Join(path[:max(strings.LastIndexByte(path, '/'), len(addressOf(path).root()))])
	}
	return filepath.Dir(path)
}

// Resolve returns where name points when it is read from the folder dir.
func Resolve(dir, name string) string {
	if isURL(name) || filepath.IsAbs(name) {
		return Join(name)
	}
	return Join(dir, name)
}

// Abs returns a path that means the same in every working directory.
func Abs(path string) (string, error) {
	if isURL(path) {
		return Join(path), failure("find", path, addressOf(path).check())
	}
	abs, err := filepath.Abs(path)
	return abs, failure("find", path, err)
}

// Lead returns what to put in front of a name in the absolute folder dir, so
// that it can be read from the folder of file. It is absolute if file is "",
// or if the two are not in one bucket or both local.
func Lead(file, dir string) string {
	if from, err := Abs(Dir(file)); file != "" && err == nil {
		if relative, ok := between(from, dir); ok {
			dir = relative
		}
	}
	return strings.TrimPrefix(strings.TrimSuffix(filepath.ToSlash(dir), "/")+"/", "./")
}

// between returns the relative path from one absolute folder to another, if there is one.
func between(from, to string) (string, bool) {
	if isURL(from) || isURL(to) {
		a, b := addressOf(from), addressOf(to)
		if a.root() != b.root() {
			return "", false
		}
		from, to = "/"+a.key, "/"+b.key
	}
	relative, err := filepath.Rel(from, to)
	return relative, err == nil
}
