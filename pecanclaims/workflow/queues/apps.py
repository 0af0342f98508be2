from django.apps import AppConfig
from django.db.models.signals import post_save


class QueuesConfig(AppConfig):
    name = "pecanclaims.workflow.queues"

    def ready(self) -> None:
        from appraisals.models import Claim
        from pecanclaims.core.models import Event

        from .changes import note_change

        # The apps that change a claim may not import this one, so it listens.
        post_save.connect(note_change, sender=Event)
        post_save.connect(note_change, sender=Claim)
