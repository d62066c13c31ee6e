package blob

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestArchivedObjectIsTransient(t *testing.T) {
	f := bucketFolder(t, "s3")
	o := f.put("f", []byte("cold"))
	f.Filter(func(w http.ResponseWriter, _ *http.Request, _ http.Handler) {
		http.Error(w, "<Error><Code>InvalidObjectState</Code></Error>", http.StatusForbidden)
	})
	_, err := readAll(t.Context(), o)
	if !IsTransient(err) || !strings.Contains(err.Error(), "archived") {
		t.Errorf("got %v", err)
	}
}

func TestS3CredentialsAndRegion(t *testing.T) {
	const (
		region  = "eu-north-1" // the client begins in another
		profile = "[sea]\naws_access_key_id=filed\naws_secret_access_key=secret\n"
	)
	credentialsFile := filepath.Join(t.TempDir(), "credentials")
	if err := os.WriteFile(credentialsFile, []byte(profile), 0o600); err != nil {
		t.Fatal(err)
	}
	for name, test := range map[string]struct {
		environment map[string]string
		wantKeyID   string
	}{
		"variables": {wantKeyID: "id"},
		"file": {
			environment: map[string]string{
				"AWS_ACCESS_KEY_ID":           "",
				"AWS_SHARED_CREDENTIALS_FILE": credentialsFile,
				"AWS_PROFILE":                 "sea",
			},
			wantKeyID: "filed",
		},
		"anonymous": {environment: map[string]string{"AWS_ACCESS_KEY_ID": ""}},
	} {
		t.Run(name, func(t *testing.T) {
			f := bucketFolder(t, "s3")
			for variable, value := range test.environment {
				t.Setenv(variable, value)
			}
			f.Filter(func(w http.ResponseWriter, r *http.Request, service http.Handler) {
				// A signed request has Credential=KEY_ID/DATE/REGION/… in this header.
				_, credential, _ := strings.Cut(r.Header.Get("Authorization"), "Credential=")
				keyID, _, _ := strings.Cut(credential, "/")
				if keyID != test.wantKeyID {
					t.Errorf("signed by %q, want %q", keyID, test.wantKeyID)
				}
				if credential != "" && !strings.Contains(credential, "/"+region+"/") {
					w.Header().Set("X-Amz-Bucket-Region", region)
					w.WriteHeader(http.StatusMovedPermanently)
					return
				}
				service.ServeHTTP(w, r)
			})

			got, err := readAll(t.Context(), f.put("f", []byte("open")))
			if err != nil || string(got) != "open" {
				t.Errorf("read %q: %v", got, err)
			}
			if names := f.find("*"); names != "f" {
				t.Errorf("listed %q", names)
			}
		})
	}
}
