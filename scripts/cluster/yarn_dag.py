"""The DAG of yarn.py: one task, whose arguments are JSON in the environment's TASK."""

import json
import os
from datetime import timedelta

from airflow.sdk import DAG
from hitwalk.airflow import HitwalkOperator

with DAG(dag_id="on_yarn"):
    HitwalkOperator(task_id="hit", retry_delay=timedelta(0), **json.loads(os.environ["TASK"]))
