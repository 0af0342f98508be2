from django.urls import path

from .views import certification, emergency, replanting, set_out

app_name = "certifications"
CLAIM = "claims/<slug:number>/"
urlpatterns = [
    path(f"{CLAIM}certification/", certification.detail, name="certification"),
    path(f"{CLAIM}certification/issue/", certification.issue, name="issue"),
    path(f"{CLAIM}certification/<int:pk>/withdraw/", certification.withdraw, name="withdraw"),
    path(f"{CLAIM}certification/blank/", certification.blank, name="blank"),
    path(f"{CLAIM}certification/none-left/", certification.none_left, name="none_left"),
    path(f"{CLAIM}certification/follow-up/", emergency.follow_up, name="follow_up"),
    path(f"{CLAIM}certification/follow-up/correct/", emergency.correct_follow_up, name="correct_follow_up"),
    path(f"{CLAIM}certification/set-out/", set_out.detail, name="set_out"),
    path(f"{CLAIM}certification/set-out/issue/", set_out.issue, name="issue_set_out"),
    path(f"{CLAIM}certification/set-out/<int:pk>/withdraw/", set_out.withdraw, name="withdraw_set_out"),
    path(f"{CLAIM}certification/set-out/blank/", set_out.blank, name="blank_set_out"),
    path(f"{CLAIM}certification/replanting/", replanting.detail, name="replanting"),
    path(f"{CLAIM}certification/replanting/record/", replanting.record, name="record_replanting"),
    path(f"{CLAIM}certification/replanting/verify/", replanting.verify, name="verify_replanting"),
    path(f"{CLAIM}certification/replanting/blank/", replanting.blank, name="blank_replanting"),
    path("bulletins/", emergency.bulletins, name="bulletins"),
    path("bulletins/new/", emergency.edit_bulletin, name="new_bulletin"),
    path("bulletins/<int:pk>/", emergency.edit_bulletin, name="bulletin"),
]
