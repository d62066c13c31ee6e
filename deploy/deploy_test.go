// Package deploy_test checks what can be checked of the deployment files without a network.
package deploy_test

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/goccy/go-yaml"
)

func read(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestYAMLParses(t *testing.T) {
	for name, key := range map[string]string{"kubernetes/cronjob.yaml": "spec", "flink/config.yaml": "restart-strategy.type"} {
		var keys map[string]any
		if err := yaml.Unmarshal([]byte(read(t, name)), &keys); err != nil || keys[key] == nil {
			t.Errorf("%s has no %s: %v", name, key, err)
		}
	}
}

func TestFlagsExist(t *testing.T) {
	source := read(t, "../cmd/passby/run.go") + read(t, "../cmd/passby/runner.go")
	for _, name := range []string{"flink/run", "dataflow/run", "systemd/passby@.service", "kubernetes/cronjob.yaml"} {
		for _, flag := range regexp.MustCompile(` --([a-z-]+)`).FindAllStringSubmatch(read(t, name), -1) {
			if !strings.Contains(source, `"`+flag[1]+`", `) {
				t.Errorf("%s uses --%s, which passby run does not have", name, flag[1])
			}
		}
	}
}

func TestImageHasTheModulesGo(t *testing.T) {
	version := regexp.MustCompile(`(?m)^go (\d+\.\d+)`).FindStringSubmatch(read(t, "../go.mod"))[1]
	if !strings.Contains(read(t, "Dockerfile"), "FROM golang:"+version+" ") {
		t.Errorf("the Dockerfile does not build with Go %s", version)
	}
}
