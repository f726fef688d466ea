"""Ends the YARN application of an Airflow task, with whatever client the worker has."""

from __future__ import annotations

import os
import subprocess
from contextlib import suppress
from typing import TYPE_CHECKING

from hitwalk._files import jar_path

if TYPE_CHECKING:
    from airflow.providers.apache.spark.hooks.spark_submit import SparkSubmitHook

# Hadoop's clients try an unreachable resource manager for a quarter of an hour.
_PATIENCE_SECONDS = 120


def has_rest_address(hook: SparkSubmitHook) -> bool:
    try:
        return bool(hook._get_yarn_rm_base_url())
    except ValueError:
        return False


def has_ended(hook: SparkSubmitHook, application: str) -> bool:
    """True only if the REST API says so."""
    with suppress(RuntimeError, ValueError):
        return hook.query_yarn_application_status(application) in ("SUCCEEDED", "FAILED")
    return False


def kill(hook: SparkSubmitHook, application: str) -> list[str]:
    """Tries the yarn command and then spark-submit. If both fail, it returns what went wrong."""
    yarn = ["yarn", "application", "-kill", application]
    failures = []
    for name, command in ((" ".join(yarn), yarn), ("spark-submit", _submitted(hook, application))):
        try:
            # In a session of its own, it outlives the SIGKILL that soon follows a task's SIGTERM.
            done = subprocess.run(
                command,
                env=os.environ | (hook._env or {}),
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                text=True,
                timeout=_PATIENCE_SECONDS,
                start_new_session=True,
            )
        except OSError as error:
            failures.append(f"`{name}` did not start ({error})")
        except subprocess.TimeoutExpired:
            failures.append(f"`{name}` took more than {_PATIENCE_SECONDS} s")
        else:
            if done.returncode == 0:
                return []
            lines = [line for line in done.stdout.splitlines() if not line.startswith("\t")]
            failures.append(f"`{name}` exited with {done.returncode} ({' '.join(lines[-2:])})")
    return failures


def _submitted(hook: SparkSubmitHook, application: str) -> list[str]:
    """YarnKillMain on this machine, with the job's own Hadoop settings and credentials."""
    command = [*hook._get_spark_binary_path(), "--master", "local", "--deploy-mode", "client"]
    for key, value in hook._conf.items():
        if key.startswith(("spark.hadoop.", "spark.kerberos.")):
            command += ["--conf", f"{key}={value}"]
    given = {
        "--properties-file": hook._properties_file,
        "--keytab": hook._connection["keytab"],
        "--principal": hook._connection["principal"],
        "--proxy-user": hook._proxy_user,
    }
    command += [word for flag, value in given.items() if value for word in (flag, value)]
    return [*command, "--class", "io.hitwalk.internal.cli.YarnKillMain", jar_path(), application]
