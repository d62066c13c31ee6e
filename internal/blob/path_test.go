package blob

import "testing"

func TestPaths(t *testing.T) {
	for i, test := range []struct{ got, want string }{
		{Join("gs://b", "a=1%20", "c"), "gs://b/a=1%20/c"},
		{Join("gs://b/a/", "../../.."), "gs://b"},
		{Dir("s3://b/a/f"), "s3://b/a"},
		{Dir("s3://b/f"), "s3://b"},
		{Dir("s3://b"), "s3://b"},
		{Resolve("gs://b/a", "../f"), "gs://b/f"},
		{Resolve("/d", "s3://b/a/"), "s3://b/a"},
		{Resolve("gs://b/a", "/d/f"), "/d/f"},
		{RelativePrefix("gs://b/a/station.yaml", "gs://b/a"), ""},
		{RelativePrefix("gs://b/a/station.yaml", "gs://b/c"), "../c/"},
		{RelativePrefix("gs://b/station.yaml", "s3://b/c"), "s3://b/c/"},
		{RelativePrefix("gs://b/station.yaml", "/d"), "/d/"},
		{RelativePrefix("/d/station.yaml", "gs://b"), "gs://b/"},
		{RelativePrefix("/d/station.yaml", "/d/e"), "e/"},
	} {
		if test.got != test.want {
			t.Errorf("case %d: got %q, want %q", i, test.got, test.want)
		}
	}
}

func TestAbsRefusesAnUnknownScheme(t *testing.T) {
	if _, err := Abs("az://b/out"); err == nil {
		t.Error("an unknown scheme is accepted")
	}
}
