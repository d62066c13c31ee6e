// Package version tells which build of passby is running.
package version

import (
	"runtime/debug"
	"sync"
)

const module = "github.com/passby/passby"

// release is set by the linker in a release build.
var release string

// String returns the release's name, or else the version that Go derived from the checkout.
var String = sync.OnceValue(func() string {
	info, ok := debug.ReadBuildInfo()
	if release != "" || !ok {
		return release
	}
	for _, m := range append(info.Deps, &info.Main) {
		if m.Path == module && m.Version != "" && m.Version != "(devel)" {
			return m.Version
		}
	}
	return "devel"
})
