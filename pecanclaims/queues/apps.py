from typing import get_args

from django.apps import AppConfig
from django.db.models.signals import post_delete, post_migrate, post_save


class QueuesConfig(AppConfig):
    name = "pecanclaims.queues"

    def ready(self) -> None:
        from .changes import Source, Table, after_migrating, note_change

        # The apps that change a claim may not import this one, so it listens.
        for model in get_args(Source):
            post_save.connect(note_change, sender=model)
        for model in get_args(Table):
            post_delete.connect(note_change, sender=model)
        post_migrate.connect(after_migrating, sender=self)
