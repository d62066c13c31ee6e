package main

import (
	"fmt"
	"io"
	"net/http"
	"strings"
	"sync"

	"github.com/fsouza/fake-gcs-server/fakestorage"
)

// serve runs a fake GCS that can stop a job in the middle of its work:
//
//	POST /hold?prefix=P   stalls the next upload of an object whose name begins with P
//	GET /held             gives the address of the client that is stalled, or 404
//
// The upload is never stored, and stalls until its client hangs up.
func serve(address, bucket string) error {
	gcs, err := fakestorage.NewServerWithOptions(fakestorage.Options{NoListener: true, Scheme: "http", PublicHost: address, ExternalURL: "http://" + address})
	if err != nil {
		return err
	}
	gcs.CreateBucketWithOpts(fakestorage.CreateBucketOpts{Name: bucket})

	var mu sync.Mutex
	var prefix, client string
	catch := func(r *http.Request) bool {
		mu.Lock()
		defer mu.Unlock()
		if prefix == "" || !strings.HasPrefix(r.URL.Path, "/upload/") || !strings.HasPrefix(r.URL.Query().Get("name"), prefix) {
			return false
		}
		prefix, client = "", r.RemoteAddr
		return true
	}
	mux := http.NewServeMux()
	mux.HandleFunc("POST /hold", func(_ http.ResponseWriter, r *http.Request) {
		mu.Lock()
		defer mu.Unlock()
		prefix, client = r.FormValue("prefix"), ""
	})
	mux.HandleFunc("GET /held", func(w http.ResponseWriter, _ *http.Request) {
		mu.Lock()
		defer mu.Unlock()
		if client == "" {
			w.WriteHeader(http.StatusNotFound)
		}
		fmt.Fprint(w, client)
	})
	mux.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) {
		if catch(r) {
			_, _ = io.Copy(io.Discard, r.Body) // until then the server would not notice a hang-up
			<-r.Context().Done()
			return
		}
		gcs.HTTPHandler().ServeHTTP(w, r)
	})
	return http.ListenAndServe(address, mux)
}
