"""An S3 server on loopback with one bucket. It records copies, and can hold a request."""

from __future__ import annotations

import logging
import threading
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any
from urllib.parse import unquote

import boto3
from botocore.config import Config
from daemons import FETCHED, LOOPBACK, Site
from moto.server import create_backend_app
from werkzeug.serving import make_server

BUCKET = "results"
REGION = "us-east-1"
KEY = "made-up"


@dataclass(frozen=True)
class Request:
    """Paths are within the bucket. Only a copy has a source."""

    method: str
    path: str
    query: str
    source: str | None

    def completes_upload(self) -> bool:
        return self.method == "POST" and "uploadId=" in self.query


class Bucket:
    """The server, and those methods of an fsspec file system that the checks use."""

    def __init__(self, place: Site) -> None:
        logging.getLogger("werkzeug").setLevel(logging.ERROR)
        self.moto = create_backend_app("s3")
        self.served: list[Request] = []
        self.is_holding = threading.Event()
        self._holds: Callable[[Request], bool] | None = None
        self._released = threading.Event()
        # Moto's store is not safe for threads.
        self._turn = threading.Lock()
        server = make_server(LOOPBACK, 0, self._serve, threaded=True)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        place.stack.callback(server.shutdown)
        self.endpoint = f"http://{LOOPBACK}:{server.server_port}"
        self.client = boto3.client(
            "s3",
            endpoint_url=self.endpoint,
            region_name=REGION,
            aws_access_key_id=KEY,
            aws_secret_access_key=KEY,
            config=Config(proxies={}, s3={"addressing_style": "path"}, defaults_mode="standard"),
        )
        self.client.create_bucket(Bucket=BUCKET)

    def _serve(self, environ: dict[str, Any], respond: Any) -> Iterable[bytes]:
        source = environ.get("HTTP_X_AMZ_COPY_SOURCE")
        request = Request(
            environ["REQUEST_METHOD"],
            environ["PATH_INFO"].removeprefix(f"/{BUCKET}"),
            environ["QUERY_STRING"],
            source and unquote(source).lstrip("/").removeprefix(BUCKET),
        )
        holds = self._holds
        if holds is not None and holds(request):
            self.is_holding.set()
            self._released.wait()
            respond("503 Service Unavailable", [])
            return []
        with self._turn:
            self.served.append(request)
            return list(self.moto(environ, respond))

    def hold(self, which: Callable[[Request], bool]) -> None:
        """Such requests wait until `drop_held`, and never take effect."""
        self._released.clear()
        self.is_holding.clear()
        self._holds = which

    def drop_held(self) -> None:
        self._holds = None
        self._released.set()

    def spark_settings(self, major: int) -> dict[str, object]:
        """With an endpoint, a region and keys, S3A asks no other address."""
        s3a = {
            "endpoint": self.endpoint,
            "endpoint.region": REGION,
            "path.style.access": "true",
            "connection.ssl.enabled": "false",
            "aws.credentials.provider": "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
            "access.key": KEY,
            "secret.key": KEY,
        }
        jars = FETCHED / f"s3a-spark{major}/*"
        return {f"spark.hadoop.fs.s3a.{key}": value for key, value in s3a.items()} | {
            "spark.driver.extraClassPath": jars,
            "spark.executor.extraClassPath": jars,
        }

    def pending_uploads(self) -> list[str]:
        uploads = self.client.list_multipart_uploads(Bucket=BUCKET).get("Uploads", [])
        return [f"/{upload['Key']}" for upload in uploads]

    def _below(self, folder: str) -> list[str]:
        """All keys, with the markers of folders, which end in a slash."""
        pages = self.client.get_paginator("list_objects_v2")
        listing = pages.paginate(Bucket=BUCKET, Prefix=f"{folder[1:]}/")
        return [f"/{entry['Key']}" for page in listing for entry in page.get("Contents", [])]

    def find(self, folder: str) -> list[str]:
        return [path for path in self._below(folder) if not path.endswith("/")]

    def exists(self, folder: str) -> bool:
        return bool(self._below(folder))

    def ls(self, folder: str) -> list[str]:
        names = {path[len(folder) + 1 :].partition("/")[0] for path in self._below(folder)}
        return [f"{folder}/{name}" for name in sorted(names) if name]

    def cat_file(self, path: str) -> bytes:
        return bytes(self.client.get_object(Bucket=BUCKET, Key=path[1:])["Body"].read())

    def pipe_file(self, path: str, content: bytes) -> None:
        self.client.put_object(Bucket=BUCKET, Key=path[1:], Body=content)


def start_s3(place: Site) -> None:
    place.files = Bucket(place)
    place.url = f"s3a://{BUCKET}"
