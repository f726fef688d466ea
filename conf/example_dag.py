"""Each day's hitting times to a few pages, and a task that uses the summary.

It needs the package hitwalk[airflow], spark-submit on the PATH, and the connection spark_default.
"""

from datetime import datetime, timedelta, timezone
from typing import Any

from airflow.sdk import DAG, task
from hitwalk.airflow import HitwalkOperator

with DAG(
    dag_id="hitwalk_example",
    schedule="@daily",
    start_date=datetime(2026, 1, 1, tzinfo=timezone.utc),
    catchup=False,
    params={"data": "/data/links", "targets": "home,checkout"},
):
    hit = HitwalkOperator(
        task_id="hit",
        edges="{{ params.data }}/{{ ds }}.csv",
        targets="{{ params.targets }}",
        options={"largest_component": True},
        output_dir="{{ params.data }}/times/{{ ds }}",
        # Not properties_file, which would take the place of the site's spark-defaults.conf.
        conf={"spark.dynamicAllocation.enabled": "false", "spark.locality.wait": "30s"},
        retries=2,
        retry_delay=timedelta(seconds=5),
    )

    @task
    def announce(summary: dict[str, Any]) -> None:
        print(f"Every time is within {summary['error_bound']:.1e} of the truth.")

    announce(hit.output)
