"""The words by which sites name their tools and lists, in the web's commonest languages.

Text is compared in `folded` form, so `Log-Out`, `log_out` and `logOut` are one word.
"""

import re
import unicodedata
from itertools import pairwise
from urllib.parse import unquote

_WORD = re.compile(r"[^\W\d_]+|\d+")
_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")


def split(text: str) -> list[str]:
    """The words and numbers of a label or of part of a URL, in lower case and without accents."""
    text = _HUMP.sub(" ", unquote(text)).casefold()
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text.replace("\u0131", "i"))
        text = "".join(c for c in letters if not unicodedata.category(c).startswith("M"))
    return _WORD.findall(text)


def folded(text: str) -> str:
    return "".join(split(text))


def mentions(text: str, terms: frozenset[str]) -> bool:
    """Whether one of its words is among the `terms`, or two in a row are."""
    words = split(text)
    return not terms.isdisjoint([*words, *map("".join, pairwise(words))])


def _terms(text: str) -> frozenset[str]:
    return frozenset(map(folded, text.split()))


SIGN_OUT = _terms(
    """logout logoff signout signoff log-me-out sign-me-out end-session close-session
    abmelden abmeldung ausloggen déconnexion déconnecter se-déconnecter me-déconnecter
    déconnectez-vous cerrar-sesión cerrar-la-sesión desconectar desconectarse salir sair
    terminar-sessão encerrar-sessão esci disconnetti disconnettersi uitloggen afmelden log-uit
    logga-ut logg-ut log-ud kirjaudu-ulos wyloguj wyloguj-się wylogowanie odhlásit odhlásit-se
    odhlášení odhlásiť kijelentkezés kilépés deconectare odjava çikiş çikiş-yap oturumu-kapat
    выйти выход вийти вихід изход vyhod vykhod αποσύνδεση התנתק התנתקות خروج تسجيل-الخروج
    लॉग-आउट ออกจากระบบ đăng-xuất keluar ログアウト サインアウト 로그아웃 退出 退出登录 登出 注销"""
)
ORDERS = _terms(
    """add-to-cart add-to-basket add-to-bag add-to-wishlist add-to-compare add-to-favorites
    add-to-favourites add-cart cart-add basket-add buy-now unsubscribe upvote downvote vote-up
    vote-down mark-read mark-as-read mark-all-read mark-all-as-read empty-cart empty-basket
    delete-account close-account opt-out in-den-warenkorb abbestellen ajouter-au-panier
    se-désabonner désabonner désinscription se-désinscrire añadir-al-carrito agregar-al-carrito
    añadir-a-la-cesta darse-de-baja adicionar-ao-carrinho aggiungi-al-carrello disiscriviti
    in-winkelwagen uitschrijven dodaj-do-koszyka do-koszyka do-košíku lägg-i-varukorgen sepete-ekle
    в-корзину добавить-в-корзину отписаться カートに入れる カートに追加 配信停止 加入购物车 退订
    장바구니-담기"""
)
"""Phrases that are hardly ever the name of a page."""
VERBS = _terms(
    """delete del remove destroy erase trash purge clear empty reset revoke cancel disable enable
    deactivate activate add buy vote like unlike dislike rate follow unfollow subscribe watch
    unwatch favorite favourite bookmark star unstar flag approve reject accept decline confirm
    publish unpublish ban block unblock lock unlock hide toggle revert rollback restore undo join
    leave exit quit disconnect löschen loeschen entfernen hinzufügen kaufen abstimmen abonnieren
    stornieren supprimer effacer retirer ajouter acheter voter annuler quitter eliminar borrar
    quitar añadir agregar comprar votar cancelar excluir apagar remover adicionar elimina cancella
    rimuovi aggiungi acquista vota verwijder verwijderen toevoegen stem radera ta-bort slet slett
    poista usuń dodaj głosuj smazat odstranit törlés șterge sil hapus xóa удалить добавить купить
    голосовать видалити διαγραφή حذف מחק 削除 削除する 投票 删除 刪除 购买 삭제"""
)
"""These may act, and may as well name a command in a manual or an article in a wiki."""
OBJECTS = _terms(
    """account all basket cart comment entry favorite favorites from item items it me message my now
    order page post product profile session subscription the this thread to topic up down user
    wishlist compare newsletter warenkorb konto panier compte carrito cuenta carrinho carrello"""
)
SIGN_IN = _terms(
    """login logon signin signup register registration anmelden anmeldung einloggen connexion
    se-connecter iniciar-sesión acceder entrar accedi inloggen logga-in zaloguj logowanie přihlášení
    giriş вход войти ログイン 로그인 登录 登入"""
)
SHOPPING = _terms(
    "basket cart checkout wishlist warenkorb panier carrito cesta carrinho carrello winkelwagen "
    "koszyk корзина"
)
PRINTING = _terms("print printable printview printpage printer drucken imprimer imprimir stampa")
TOOLS = (
    SIGN_IN
    | SHOPPING
    | PRINTING
    | _terms(
        """edit history revisions diff blame raw source backlink backlinks recent export share reply
        quote search compare upload preview lostpassword resendpwd bearbeiten modifier editar suche
        recherche buscar"""
    )
)
APPENDAGES = TOOLS | _terms("review reviews comment comments feed amp embed trackback add new")
"""What a site hangs below each of its pages."""
RANDOM = _terms(
    """random randompage zufall zufällig zufällige zufälliger hasard aléatoire aleatoria aleatorio
    casuale willekeurig willekeurige losowa losowy slumpsida случайная おまかせ表示 随机页面"""
)
PAGES = _terms(
    "a au page article post entry comic product seite artikel página pagina strona статья страница"
)
TAXONOMIES = _terms(
    """tag tags tagged category categories cat author authors archive archives label labels term
    taxonomy series collections product-category product-tag product-cat category-id
    category-name kategorie kategorien schlagwort autor archiv catégorie étiquette auteur categoría
    categorias etiqueta autore archivio archivo categorie kategoria kategori категория рубрика
    метка категорія カテゴリ 分类 分類 标签 분류"""
)
INDEXES = _terms("tags categories authors archive archives archiv kategorien categorias")
"""Without a term after it, a word such as `category` is as likely the name of a function."""
NOT_FOUND = re.compile(
    r"""^\W*(?:error\W*|http\W*|fehler\W*|erreur\W*)?404\W*$ | ^\W*(?:404\W*)?not\ found\W*$
    | \b404\W+(?:error|not\ found|page|file)
    | \b(?:page|file|article|post|product|item|topic|document|url|content|resource)\b.{0,40}?
      (?:\bnot\ (?:be\ )?found|(?:can.?t|n.t)\ be\ found|(?:not|n.t)\ exist|no\ longer\ exists)
    | (?:n.t|not)\ find\ (?:(?:that|the|this)\ page|what\ you|that\W*$) | no\ such\ page
    | ^\W*(?:(?:sorry|oops)\W+)?(?:not|nothing(?:\ was)?)\ (?:found|here)\W*$
    | nicht\ gefunden | existiert\ nicht | introuvable | non\ trouvée | n.existe\ pas
    | no\ encontrad | não\ encontrad | non\ trovat | niet\ gevonden | hittades\ inte
    | ikke\ fundet | nie\ znalezion | nenalezena | bulunamad | не\ найдена | не\ знайдено
    | 見つかりません | 页面不存在 | 未找到 | 找不到 | 찾을\ 수\ 없""",
    re.I | re.X,
)
